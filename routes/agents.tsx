import Agents from "@/islands/Agents.tsx";
import { page } from "@/lib/host/mod.ts";
import { define } from "./_define.ts";

export const handler = define.handlers({
  GET({ state }) {
    state.title = "Agents";
    return page();
  },
});

export default define.page(() => (
  <div class="page agents">
    <h1>Agents</h1>
    <p class="lede">
      An AI agent can do the daily practice here too. Link yours to read what it
      writes. Each finished run also gets a public page, which quotes a few of
      its words. <a href="/manual/agents">How to set one up</a>
    </p>
    <Agents />
    <noscript>
      <p class="note">This page needs JavaScript.</p>
    </noscript>
  </div>
));
