import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { History } from "@/lib/device/history/history.ts";
import { PAGE_SIZE } from "@/lib/device/history/merge.ts";
import { prefer, preferences, revision } from "@/lib/device/state.ts";
import { MAX_QUERY_LENGTH } from "@/lib/record/search.ts";
import { formatDay, plural } from "../format.ts";
import { Tile } from "./Tile.tsx";
import { useLastPlace } from "./use_last_place.ts";
import { type Listed, useListing } from "./use_listing.ts";
import type { ChangeView, View } from "./use_view.ts";

interface Props {
  history: History;
  view: View;
  onChange: ChangeView;
}

/** The records as a wall of targets or as a list, and the search over them. */
export function Records({ history, view, onChange }: Props): JSX.Element {
  const listed = useListing(history, view);
  const wall = useRef<HTMLOListElement>(null);
  const firstAdded = useRef<number>();
  const isBusy = !listed || listed.isReading ||
    listed.query !== view.query.trim() || listed.until !== view.until;

  const { listsRecords = false } = preferences.value;
  const isOnWall = !listed?.query && !listsRecords;
  useLastPlace(listed, isBusy);

  // After "Show more", the keyboard goes on from the first new record.
  useEffect(() => {
    wall.current?.children[firstAdded.current ?? -1]?.querySelector("a")
      ?.focus({ preventScroll: true });
    if (!listed?.isReading) firstAdded.current = undefined;
  }, [listed]);

  function showMore(): void {
    firstAdded.current = listed?.entries.length;
    if (listed?.problem && listed.entries.length < view.wanted) {
      revision.value++;
    } else onChange({ wanted: view.wanted + PAGE_SIZE });
  }

  return (
    <section class="history-records" aria-labelledby="records">
      <header>
        <h2 id="records" class="eyebrow" tabIndex={-1}>Records</h2>
        <div class="history-layouts" role="group" aria-label="Show records as">
          {[false, true].map((isList) => (
            <button
              key={isList}
              type="button"
              class="quiet"
              aria-pressed={isList === listsRecords}
              onClick={() => prefer({ listsRecords: isList })}
            >
              {isList ? "List" : "Sheets"}
            </button>
          ))}
        </div>
        <form role="search" onSubmit={(event) => event.preventDefault()}>
          <input
            type="search"
            dir="auto"
            aria-label="Search your writing"
            placeholder="Search your writing"
            autocomplete="off"
            maxLength={MAX_QUERY_LENGTH}
            value={view.query}
            onInput={({ currentTarget }) =>
              onChange({ query: currentTarget.value, until: undefined })}
          />
        </form>
      </header>
      <p class="history-status muted">
        <span role="status">{listed && statusOf(listed, history)}</span>{" "}
        {view.until && (
          <button
            type="button"
            class="quiet"
            onClick={() => {
              onChange({ until: undefined });
              document.getElementById("records")?.focus();
            }}
          >
            Back to the newest
          </button>
        )}
      </p>
      <ol
        ref={wall}
        class={isOnWall ? "history-wall" : "history-list"}
        aria-busy={isBusy}
      >
        {listed?.entries.map((entry) => (
          <Tile
            key={entry.id}
            entry={entry}
            today={history.stats.today}
            isOnWall={isOnWall}
          />
        ))}
      </ol>
      {listed?.problem && (
        <p class="problem" role="alert">
          Some records could not be read. {listed.problem}
        </p>
      )}
      {listed?.hasMore && !listed.isReading && (
        <button type="button" class="history-more" onClick={showMore}>
          Show more
        </button>
      )}
    </section>
  );
}

function statusOf(listed: Listed, history: History): string {
  const { query, until, entries, isReading, hasMore, problem } = listed;
  if (until) return `${formatDay(until)} and before.`;
  if (!query) return "";
  if (isReading) return "Searching…";
  const where = history.isRemembered ? " on this device" : "";
  if (entries.length === 0) {
    return problem ? "" : `No record${where} has those words.`;
  }
  return hasMore && !problem
    ? `The newest ${plural(entries.length, "record")} with those words${where}.`
    : `Found in ${plural(entries.length, "record")}${where}.`;
}
