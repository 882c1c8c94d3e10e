import type { JSX } from "preact";
import { neighboursOf } from "@/lib/device/replica/queries/records.ts";
import type { WritingRecord } from "@/lib/record/record.ts";
import { shortDay } from "../history/dates.ts";
import { recordLink } from "../links.ts";
import { useQuery } from "../use_query.ts";
import { useWindowEvent } from "../use_event.ts";

/** These controls use the arrow keys themselves. */
const ARROW_USERS = "input, textarea, select, dialog";

interface PagerProps {
  record: WritingRecord;
  onTurn(id: string): void;
}

/** Turns to the records before and after, by link and by arrow key. */
export function Pager({ record, onTurn }: PagerProps): JSX.Element {
  const { value: { previous, next } = {} } = useQuery(
    () => neighboursOf(record),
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
