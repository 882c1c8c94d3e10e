import Ops from "@/islands/Ops.tsx";
import { page } from "@/lib/host/mod.ts";
import { readLive } from "@/lib/server/ops/live.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ state }) {
    state.title = "Ops";
    return page(await readLive(state.services));
  },
});

export default define.page<typeof handler>(({ data }) => <Ops live={data} />);
