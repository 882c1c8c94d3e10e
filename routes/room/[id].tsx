import Room from "@/islands/Room.tsx";
import { page } from "@/lib/host/mod.ts";
import { define } from "../_define.ts";

export const handler = define.handlers({
  GET({ state }) {
    state.title = "A room";
    return page(undefined, { headers: { "x-robots-tag": "noindex" } });
  },
});

export default define.page(({ params }) => <Room id={params.id} />);
