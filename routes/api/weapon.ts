import { MAX_WEAPON_BYTES } from "@/lib/range/weapon.ts";
import { requireUser } from "@/lib/server/accounts/users.ts";
import { readJson } from "@/lib/server/http/request.ts";
import {
  activeWeapon,
  saveWeapon,
  weaponRequest,
} from "@/lib/server/weapons.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ state }) {
    return Response.json(await activeWeapon(state.services, state.user?.id));
  },

  async PUT({ req, state }) {
    const user = requireUser(state);
    const weapon = await readJson(req, weaponRequest, MAX_WEAPON_BYTES);
    await saveWeapon(state.services, user.id, weapon);
    return Response.json(weapon);
  },
});
