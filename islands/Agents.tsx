import type { JSX } from "preact";
import { account } from "@/lib/device/replica/signals.ts";
import { LinkedAgents } from "@/lib/ui/agents/LinkedAgents.tsx";
import { useSync } from "@/lib/ui/use_sync.ts";

export default function Agents(): JSX.Element {
  useSync();
  const writer = account.value;
  return (
    <div aria-busy={writer === undefined}>
      {writer === null && (
        <p class="note">
          <a href="/account">Sign in</a> to link an agent.
        </p>
      )}
      {/* A new `key` discards the last writer's agents when the account changes. */}
      {writer && <LinkedAgents key={writer.id} userId={writer.id} />}
    </div>
  );
}
