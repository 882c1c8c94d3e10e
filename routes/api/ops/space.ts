import { readQuery } from "@/lib/server/http/request.ts";
import { readSpace, spaceQuery } from "@/lib/server/ops/space.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ url, state }) {
    const { find } = readQuery(url, spaceQuery);
    return Response.json(await readSpace(state.services, find));
  },
});
