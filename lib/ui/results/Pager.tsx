import type { JSX } from "preact";
import { neighboursOf } from "@/lib/device/history/neighbours.ts";
import type { Account } from "@/lib/device/state.ts";
import type { WritingRecord } from "@/lib/record/record.ts";
import { shortDay } from "../history/dates.ts";
import { recordLink } from "../links.ts";
import { useAsync } from "../use_async.ts";
import { useWindowEvent } from "../use_event.ts";

/** These have their own use for the arrow keys. */
const ARROW_USERS = "input, textarea, select, dialog";

/** Leads to the records before and after, by link and by arrow key. */
export function Pager(
  { record, account }: { record: WritingRecord; account: Account | null },
): JSX.Element {
  const { value: { previous, next } = {} } = useAsync(
    () => neighboursOf(record, account),
    [record.id],
  );
  useWindowEvent("keydown", (event) => {
    const { key, altKey, ctrlKey, metaKey, shiftKey, target } = event;
    const to = { ArrowLeft: previous, ArrowRight: next }[key];
    if (!to || altKey || ctrlKey || metaKey || shiftKey) return;
    if ((target as Element).closest(ARROW_USERS)) return;
    location.assign(recordLink(to.id));
  });
  return (
    <nav class="page wide record-pager" aria-label="Records">
      {previous && (
        <a rel="prev" href={recordLink(previous.id)}>
          Previous, {shortDay(previous.day, record.day)}
        </a>
      )}
      {next && (
        <a rel="next" href={recordLink(next.id)}>
          Next, {shortDay(next.day, record.day)}
        </a>
      )}
    </nav>
  );
}
