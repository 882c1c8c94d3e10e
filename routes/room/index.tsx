import Room from "@/islands/Room.tsx";
import { page } from "@/lib/host/mod.ts";
import { define } from "../_define.ts";

export const handler = define.handlers({
  GET({ state }) {
    state.title = "Write together";
    return page();
  },
});

export default define.page(() => <Room />);
