import History from "@/islands/History.tsx";
import { page } from "@/lib/host/mod.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  GET({ state }) {
    state.title = "History";
    return page();
  },
});

// The offline cache keeps this page, so the island fetches all that is personal.
export default define.page(function HistoryPage() {
  return (
    <div class="page wide history">
      <h1>History</h1>
      <noscript>
        <p class="problem">This page needs JavaScript to read your records.</p>
      </noscript>
      <History />
    </div>
  );
});
