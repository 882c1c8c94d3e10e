import type { JSX } from "preact";
import type { Writer } from "./use_writer.ts";

const REASONS = {
  care: "Its last lines are left out here, as they may be hard to read again.",
  absent: "Its last lines do not open in this browser.",
  locked: (
    <>
      <a href="/account#privacy">Unlock</a> to see its last lines.
    </>
  ),
};

interface LastLinesProps {
  piece: Writer["piece"];
  hasStarted: boolean;
  onClick(): void;
}

/** The end of the piece that a run continues, or the reason that it is not shown. */
export function LastLines(
  { piece, hasStarted, onClick }: LastLinesProps,
): JSX.Element {
  return (
    <div class="last-lines" onClick={onClick}>
      <p class="prose" dir="auto" lang={piece?.language}>{piece?.lastLines}</p>
      {piece?.withheld && !hasStarted && (
        <p class="small">{REASONS[piece.withheld]}</p>
      )}
    </div>
  );
}
