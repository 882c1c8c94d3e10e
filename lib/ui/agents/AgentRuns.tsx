import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import {
  type AgentsRun,
  type AgentsRuns,
  listAgentsRuns,
} from "@/lib/device/account/agents.ts";
import { formatClock } from "@/lib/record/time.ts";
import { ActionProblem } from "@/lib/ui/ActionProblem.tsx";
import { formatDay, plural } from "@/lib/ui/format.ts";
import { Markdown } from "@/lib/ui/Markdown.tsx";
import { useAction } from "@/lib/ui/use_action.ts";
import { useAsync } from "@/lib/ui/use_async.ts";

/** One agent's streak, and its runs a week at a time. */
export function AgentRuns(
  { userId, agentId }: { userId: string; agentId: string },
): JSX.Element {
  const first = useAsync(() => listAgentsRuns(userId, agentId), []);
  const later = useSignal<AgentsRuns[]>([]);
  const more = useAction();
  if (first.problem) return <p class="problem" role="alert">{first.problem}</p>;
  if (!first.value) return <p class="muted">Fetching its runs…</p>;

  const pages = [first.value, ...later.value];
  const { streak, runs: latest } = first.value;
  const { cursor } = pages.at(-1)!;
  if (latest.length === 0) return <p class="muted">It has not written yet.</p>;

  async function showEarlier(): Promise<void> {
    const page = await listAgentsRuns(userId, agentId, cursor!);
    later.value = [...later.value, page];
  }

  return (
    <>
      <p class="muted">
        Streak: {plural(streak.current, "day")}. Longest:{" "}
        {plural(streak.longest, "day")}.
      </p>
      {pages.flatMap(({ runs }) => runs).map((run) => (
        <Run key={run.session_id} run={run} />
      ))}
      {cursor && (
        <p class="actions">
          <button
            type="button"
            aria-disabled={more.isBusy}
            onClick={() => more.run(showEarlier)}
          >
            Earlier runs
          </button>
        </p>
      )}
      <ActionProblem action={more} />
    </>
  );
}

function nameOf({ title, alive, anky_id }: AgentsRun): string {
  if (alive) return "Writing now";
  return anky_id ? title ?? "Still being read" : "Stopped short";
}

function Run({ run }: { run: AgentsRun }): JSX.Element {
  return (
    <details>
      <summary>
        <span class={run.title ? "title" : "muted"} dir="auto">
          {nameOf(run)}
        </span>
        <span class="muted small">
          {formatDay(run.day)} · {plural(run.words_total, "word")} in{" "}
          {formatClock(run.elapsed_seconds)}
        </span>
      </summary>
      {run.writing === null
        ? <p class="muted">Its text was erased after 7 days.</p>
        : <p class="writing" dir="auto">{run.writing}</p>}
      {run.reflection && (
        <div class="reflection">
          <p class="eyebrow">Reflection</p>
          <Markdown text={run.reflection} />
          {run.reflection_model && (
            <p class="muted small">
              Written by a model, {run.reflection_model}.
            </p>
          )}
          {run.observation && (
            <>
              <p class="eyebrow">What the agent noted</p>
              <p dir="auto">{run.observation}</p>
            </>
          )}
          <p class="small">
            <a href={`/anky/${run.anky_id}`}>Its public page</a>
          </p>
        </div>
      )}
    </details>
  );
}
