import { requireSender } from "@/lib/server/accounts/users.ts";
import { listWeapons, MAX_LISTED_WEAPONS } from "@/lib/server/weapons.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ req, state }) {
    const { id } = requireSender(req, state);
    const weapons = await listWeapons(state.services, id, MAX_LISTED_WEAPONS);
    return Response.json({ weapons });
  },
});
