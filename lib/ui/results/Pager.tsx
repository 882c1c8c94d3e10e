import type { JSX } from "preact";
import { neighboursOf } from "@/lib/device/history/neighbours.ts";
import type { Account } from "@/lib/device/state.ts";
import type { WritingRecord } from "@/lib/record/record.ts";
import { shortDay } from "../history/dates.ts";
import { recordLink } from "../links.ts";
import { useAsync } from "../use_async.ts";
import { useWindowEvent } from "../use_event.ts";

/** These controls use the arrow keys themselves. */
const ARROW_USERS = "input, textarea, select, dialog";

interface PagerProps {
  record: WritingRecord;
  account: Account | null;
  onTurn(id: string): void;
}

/** Turns to the records before and after, by link and by arrow key. */
export function Pager({ record, account, onTurn }: PagerProps): JSX.Element {
  const { value: { previous, next } = {} } = useAsync(
    () => neighboursOf(record, account),
    [record.id],
  );
  useWindowEvent("keydown", (event) => {
    const to = { ArrowLeft: previous, ArrowRight: next }[event.key];
    if (!to || hasModifier(event)) return;
    if (!(event.target as Element).closest(ARROW_USERS)) onTurn(to.id);
  });

  function link(
    rel: string,
    name: string,
    to: typeof next,
  ): JSX.Element | undefined {
    return to && (
      <a
        rel={rel}
        href={recordLink(to.id)}
        onClick={(event) => {
          if (hasModifier(event)) return;
          event.preventDefault();
          onTurn(to.id);
        }}
      >
        {name}, {shortDay(to.day, record.day)}
      </a>
    );
  }

  return (
    <nav class="page wide record-pager" aria-label="Records">
      {link("prev", "Previous", previous)}
      {link("next", "Next", next)}
    </nav>
  );
}

function hasModifier(event: KeyboardEvent | MouseEvent): boolean {
  return event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
}
