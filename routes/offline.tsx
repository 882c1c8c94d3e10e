import { page } from "@/lib/host/mod.ts";
import { define } from "./_define.ts";

export const handler = define.handlers({
  GET({ state }) {
    state.title = "No network";
    return page();
  },
});

// The service worker shows it in place of any page that it has no copy of.
export default define.page(() => (
  <div class="page notice-page">
    <h1>This page needs the network</h1>
    <p class="lede">
      You can write without one, and read what this device holds.
    </p>
    <a class="button primary" href="/">Write</a>
  </div>
));
