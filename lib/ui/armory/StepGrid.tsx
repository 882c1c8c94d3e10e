import type { JSX } from "preact";
import { DRUM_LETTERS } from "@/lib/audio/drum_settings.ts";

/** From high to low, as drums are written. */
const ROWS = ["-", "*", "o", "x"] as const;
/** A long pattern wraps bar by bar, so that a finger can hit every step. */
const BAR_STEPS = 8;

/**
 * A pattern as dots to tap, with each drum's letter beside its row. The pattern
 * field does the same by keyboard, so this is hidden from screen readers.
 */
export function StepGrid(
  { pattern, onChange }: { pattern: string; onChange(pattern: string): void },
): JSX.Element {
  const steps = [...pattern];
  const bars = Array.from(
    { length: Math.ceil(steps.length / BAR_STEPS) },
    (_, bar) =>
      Array.from({ length: BAR_STEPS }, (_, i) => bar * BAR_STEPS + i),
  );
  const cell = (letter: string, index: number): JSX.Element => {
    if (index >= steps.length) return <td key={index} class="unused" />;
    const isStruck = steps[index] === letter;
    return (
      <td
        key={index}
        class={isStruck ? "struck" : undefined}
        onClick={() =>
          onChange(steps.with(index, isStruck ? "." : letter).join(""))}
      />
    );
  };
  return (
    <div class="armory-steps" aria-hidden="true">
      {bars.map((indexes) => (
        <table key={indexes[0]}>
          <tbody>
            {ROWS.map((letter) => (
              <tr key={letter}>
                <th>
                  <code>{letter}</code> {DRUM_LETTERS[letter]}
                </th>
                {indexes.map((index) => cell(letter, index))}
              </tr>
            ))}
          </tbody>
        </table>
      ))}
    </div>
  );
}
