import { useEffect, useState } from "preact/hooks";
import { api, ApiError, messageOf } from "@/lib/device/platform/api.ts";

interface ReplyState<Reply> {
  reply?: Reply;
  problem?: string;
}

function explain(error: unknown): string {
  return error instanceof ApiError && error.status === 404
    ? "There is nothing here, or you are no longer signed in as the owner."
    : messageOf(error);
}

/**
 * The answer to a GET, asked again every `refreshMs` while the tab is in view.
 * After a failure the last answer stays, beside the problem.
 */
export function useReply<Reply>(
  path: string,
  refreshMs?: number,
): ReplyState<Reply> & { reload(): void } {
  const [state, setState] = useState<ReplyState<Reply>>({});
  const [reloads, setReloads] = useState(0);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let isWanted = true;
    const ask = async (): Promise<void> => {
      if (!refreshMs || !document.hidden) {
        const news = await api<Reply>("GET", path).then(
          (reply) => ({ reply, problem: undefined }),
          (error) => ({ problem: explain(error) }),
        );
        if (!isWanted) return;
        setState((old) => ({ ...old, ...news }));
      }
      if (refreshMs) timer = setTimeout(ask, refreshMs);
    };
    ask();
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [path, refreshMs, reloads]);
  return { ...state, reload: () => setReloads((count) => count + 1) };
}
