import Account from "@/islands/Account.tsx";
import { page } from "@/lib/host/mod.ts";
import { sendsMail } from "@/lib/server/mail/mod.ts";
import { isPublic } from "@/lib/server/settings.ts";
import { define } from "./_define.ts";

export const handler = define.handlers({
  GET({ state }) {
    state.title = "Settings";
    const { settings } = state.services;
    return page({
      sendsMail: sendsMail(settings),
      isPublic: isPublic(settings),
      isClosed: settings.signUp === "invited",
    });
  },
});

export default define.page<typeof handler>(({ data }) => (
  <div class="page account">
    <h1>Settings</h1>
    <Account site={data} />
    <noscript>
      <p class="note">This page needs JavaScript.</p>
    </noscript>
  </div>
));
