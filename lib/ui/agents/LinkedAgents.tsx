import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import {
  linkAgent,
  type LinkedAgent,
  listAgents,
  unlinkAgent,
} from "@/lib/device/identity/agents.ts";
import { ActionProblem } from "@/lib/ui/ActionProblem.tsx";
import { ask } from "@/lib/ui/ask.tsx";
import { useAction } from "@/lib/ui/use_action.ts";
import { useAsync } from "@/lib/ui/use_async.ts";
import { AgentRuns } from "./AgentRuns.tsx";

/** Each linked agent with its runs, and the form that links another. */
export function LinkedAgents({ userId }: { userId: string }): JSX.Element {
  const changes = useSignal(0);
  const agents = useAsync(() => listAgents(userId), [changes.value]);
  const key = useSignal("");
  const action = useAction();

  function link(event: Event): void {
    event.preventDefault();
    action.run(async () => {
      await linkAgent(userId, key.value);
      key.value = "";
      changes.value++;
    });
  }

  async function unlink({ id, name }: LinkedAgent): Promise<void> {
    const isSure = await ask({
      title: `Unlink ${name}?`,
      text: "It keeps all that it wrote. To link it again you need its key.",
      cancel: "Keep it",
      choices: [[true, "Unlink", "danger"]],
    });
    if (!isSure) return;
    await action.run(() => unlinkAgent(userId, id), id);
    changes.value++;
    document.getElementById("agent-key")?.focus();
  }

  return (
    <>
      {agents.problem && <p class="problem" role="alert">{agents.problem}</p>}
      {agents.value?.map((agent) => (
        <section key={agent.id}>
          <header>
            <h2 dir="auto">{agent.name}</h2>
            <button type="button" class="quiet" onClick={() => unlink(agent)}>
              Unlink
            </button>
          </header>
          <AgentRuns userId={userId} agentId={agent.id} />
        </section>
      ))}
      {agents.isSettled && (
        <form onSubmit={link}>
          <label for="agent-key">Your agent’s key</label>
          <p class="actions">
            <input
              id="agent-key"
              type="text"
              required
              placeholder="anky_…"
              autocomplete="off"
              autocapitalize="off"
              spellcheck={false}
              value={key}
              onInput={(event) => key.value = event.currentTarget.value}
            />
            <button type="submit" class="primary" aria-disabled={action.isBusy}>
              Link
            </button>
          </p>
          <ActionProblem action={action} />
          <p class="muted small">
            The agent got it when it registered. A link lets you read, never
            write, and ends if the agent replaces its key.
          </p>
        </form>
      )}
    </>
  );
}
