import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { api } from "@/lib/device/platform/api.ts";
import type { FeedbackNote, Live } from "@/lib/ops/live.ts";
import { formatNumber } from "../format.ts";
import { useAction } from "../use_action.ts";
import { Feed, Problem } from "./Parts.tsx";

export function Feedback({ feedback, counts, time }: Live): JSX.Element {
  // Holds every note shown when older ones were last fetched. Otherwise new notes
  // would push some off the first page, and leave a gap.
  const held = useSignal<FeedbackNote[]>([]);
  const action = useAction();
  const byId = new Map([...feedback, ...held.value].map((it) => [it.id, it]));
  const notes = [...byId.values()];

  async function showOlder(): Promise<void> {
    const { created_at, id } = notes.at(-1)!;
    const query = new URLSearchParams({ created_at: `${created_at}`, id });
    const older = await api<Pick<Live, "feedback">>(
      "GET",
      `/api/ops/feedback?${query}`,
    );
    held.value = [...notes, ...older.feedback];
  }

  const entries = notes.map(({ created_at, content, author, source }) => ({
    at: created_at,
    content: (
      <>
        <p dir="auto">{content}</p>
        <small class="muted">
          <bdi>{author || "Anonymous"}</bdi>, {source}
        </small>
      </>
    ),
  }));
  const title = `Feedback (${formatNumber(counts.feedback)})`;
  return (
    <div>
      <Feed title={title} empty="None yet." now={time} entries={entries} />
      <Problem text={action.problem} />
      {notes.length > 0 && notes.length < counts.feedback && (
        <button
          type="button"
          class="ops-more"
          aria-disabled={action.isBusy}
          onClick={() => action.run(showOlder)}
        >
          Show older notes
        </button>
      )}
    </div>
  );
}
