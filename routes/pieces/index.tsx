import Pieces from "@/islands/Pieces.tsx";
import { page } from "@/lib/host/mod.ts";
import { define } from "../_define.ts";

export const handler = define.handlers({
  GET({ state }) {
    state.title = "Pieces";
    return page();
  },
});

// The offline cache keeps this page, so the island fetches all that is personal.
export default define.page(() => (
  <div class="page wide">
    <h1>Pieces</h1>
    <noscript>
      <p class="problem">This page needs JavaScript to read your records.</p>
    </noscript>
    <Pieces />
  </div>
));
