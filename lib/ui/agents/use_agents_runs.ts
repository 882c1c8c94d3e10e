import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import {
  type AgentsRun,
  type AgentsRuns,
  listAgentsRuns,
} from "@/lib/device/identity/agents.ts";
import { messageOf } from "@/lib/device/platform/api.ts";

/** How often the newest runs are fetched: while one is under way, and otherwise. */
const REFRESH_MS = { busy: 4000, idle: 60_000 };

interface FollowedRuns {
  /** Undefined until the first answer. */
  shown?: AgentsRuns;
  /** Why the last request failed. */
  problem?: string;
  showEarlier(): Promise<void>;
}

/** An agent's runs, kept up to date for as long as the page is in view. */
export function useAgentsRuns(userId: string, agentId: string): FollowedRuns {
  const shown = useSignal<AgentsRuns>();
  const problem = useSignal<string>();

  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let isWanted = true;
    async function refresh(): Promise<void> {
      try {
        if (shown.value && document.hidden) return;
        const newest = await listAgentsRuns(userId, agentId);
        shown.value = withNewest(shown.value, newest);
        problem.value = undefined;
      } catch (error) {
        problem.value = messageOf(error);
      } finally {
        const pace = shown.value?.runs.some(isUnderWay) ? "busy" : "idle";
        clearTimeout(timer);
        if (isWanted) timer = setTimeout(refresh, REFRESH_MS[pace]);
      }
    }
    refresh();
    addEventListener("visibilitychange", refresh);
    return () => {
      isWanted = false;
      clearTimeout(timer);
      removeEventListener("visibilitychange", refresh);
    };
  }, []);

  async function showEarlier(): Promise<void> {
    const { cursor } = shown.value!;
    const earlier = await listAgentsRuns(userId, agentId, cursor!);
    // A refresh may have started the list again meanwhile.
    if (shown.value!.cursor !== cursor) return;
    shown.value = { ...earlier, runs: [...shown.value!.runs, ...earlier.runs] };
  }

  return { shown: shown.value, problem: problem.value, showEarlier };
}

function isUnderWay({ alive, anky_id, title }: AgentsRun): boolean {
  return alive || (!!anky_id && !title);
}

/** Keeps the earlier runs that are shown, if they follow on from the newest. */
function withNewest(
  shown: AgentsRuns | undefined,
  newest: AgentsRuns,
): AgentsRuns {
  const lastId = newest.runs.at(-1)?.session_id;
  const overlap = shown?.runs.findIndex((run) => run.session_id === lastId);
  if (!shown || overlap === -1) return newest;
  const runs = [...newest.runs, ...shown.runs.slice(overlap! + 1)];
  return { ...newest, runs, cursor: shown.cursor };
}
