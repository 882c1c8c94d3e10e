import Account from "@/islands/Account.tsx";
import { page } from "@/lib/host/mod.ts";
import { sendsMail } from "@/lib/server/mail/mod.ts";
import { define } from "./_define.ts";

export const handler = define.handlers({
  GET({ state }) {
    state.title = "Settings";
    return page({ sendsMail: sendsMail(state.services.settings) });
  },
});

export default define.page<typeof handler>(({ data }) => (
  <div class="page account">
    <h1>Settings</h1>
    <Account sendsMail={data.sendsMail} />
    <noscript>
      <p class="note">This page needs JavaScript.</p>
    </noscript>
  </div>
));
