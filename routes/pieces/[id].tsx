import PiecePage from "@/islands/PiecePage.tsx";
import { page } from "@/lib/host/mod.ts";
import { define } from "../_define.ts";

export const handler = define.handlers({
  GET({ state }) {
    state.title = "A piece";
    return page();
  },
});

// The same HTML for every id, so that one cached copy serves them all offline.
export default define.page(() => <PiecePage />);
