import type { JSX } from "preact";
import { DRUM_LETTERS } from "@/lib/audio/drum_settings.ts";

/** From high to low, as drums are written. */
const ROWS = ["-", "*", "o", "x"] as const;

/**
 * A pattern as dots to tap, with each drum's letter beside its row. The pattern
 * field does the same by keyboard, so this is hidden from screen readers.
 */
export function StepGrid(
  { pattern, onChange }: { pattern: string; onChange(pattern: string): void },
): JSX.Element {
  const steps = [...pattern];
  return (
    <table class="armory-steps" aria-hidden="true">
      <tbody>
        {ROWS.map((letter) => (
          <tr key={letter}>
            <th>
              <code>{letter}</code> {DRUM_LETTERS[letter]}
            </th>
            {steps.map((step, index) => (
              <td
                key={index}
                class={step === letter ? "struck" : undefined}
                onClick={() =>
                  onChange(
                    steps.with(index, step === letter ? "." : letter).join(""),
                  )}
              />
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
