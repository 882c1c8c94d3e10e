import { MAX_WEAPON_BYTES } from "@/lib/record/weapon.ts";
import { requireSender } from "@/lib/server/accounts/users.ts";
import { readJson } from "@/lib/server/http/request.ts";
import { removeWeapon, weaponRequest } from "@/lib/server/weapons.ts";
import { define } from "@/routes/_define.ts";

// Not a DELETE: a weapon has no id, and proxies may drop a DELETE's body.
export const handler = define.handlers({
  async POST({ req, state }) {
    const { id } = requireSender(req, state);
    const weapon = await readJson(req, weaponRequest, MAX_WEAPON_BYTES);
    await removeWeapon(state.services, id, weapon);
    return Response.json({ ok: true });
  },
});
