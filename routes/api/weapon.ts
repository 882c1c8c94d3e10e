import { MAX_WEAPON_BYTES } from "@/lib/record/weapon.ts";
import { requireSender } from "@/lib/server/accounts/users.ts";
import { readJson } from "@/lib/server/http/request.ts";
import {
  activeWeapon,
  saveWeapon,
  weaponRequest,
} from "@/lib/server/weapons.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ req, state }) {
    const user = state.user && requireSender(req, state);
    return Response.json(await activeWeapon(state.services, user?.id));
  },

  async PUT({ req, state }) {
    const user = requireSender(req, state);
    const weapon = await readJson(req, weaponRequest, MAX_WEAPON_BYTES);
    const saveId = req.headers.get("Idempotency-Key");
    await saveWeapon(state.services, user.id, weapon, saveId);
    return Response.json(weapon);
  },
});
