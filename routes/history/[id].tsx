import RecordPage from "@/islands/RecordPage.tsx";
import { page } from "@/lib/host/mod.ts";
import { define } from "../_define.ts";

export const handler = define.handlers({
  GET({ state }) {
    state.title = "A record";
    return page();
  },
});

// The same HTML for every id, so that one cached copy serves them all offline.
export default define.page(() => <RecordPage />);
