import { requireSender } from "@/lib/server/accounts/users.ts";
import { convertSome } from "@/lib/server/encryption/conversion.ts";
import { saveKey, turnOff } from "@/lib/server/encryption/keys.ts";
import { keyRequest } from "@/lib/server/encryption/schemas.ts";
import { describeEncryption } from "@/lib/server/accounts/protection.ts";
import { readJson } from "@/lib/server/http/request.ts";
import { define } from "@/routes/_define.ts";

/** Room for all the keys that an account can have. */
const MAX_KEYS_BYTES = 64 * 1024;

// Each change also runs the conversion's first step, which finishes a small account.
export const handler = define.handlers({
  GET({ req, state }) {
    const { encryption } = requireSender(req, state);
    return Response.json(describeEncryption(encryption));
  },

  async PUT({ req, state }) {
    const { id } = requireSender(req, state);
    const key = await readJson(req, keyRequest, MAX_KEYS_BYTES);
    await saveKey(state.services, id, key);
    return Response.json((await convertSome(state.services, id)).encryption);
  },

  async DELETE({ req, state }) {
    const { id } = requireSender(req, state);
    await turnOff(state.services, id);
    return Response.json((await convertSome(state.services, id)).encryption);
  },
});
