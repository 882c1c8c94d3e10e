import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import {
  saveObservation,
  storeObservation,
} from "@/lib/device/records/observations.ts";
import { languageOf } from "@/lib/record/language.ts";
import { type AnnotatedRecord, MAX_LINE_LENGTH } from "@/lib/record/record.ts";
import { useAction } from "../use_action.ts";

/** It is stored as it is typed, so that no way of leaving drops it. */
export function Observation(
  { record }: { record: AnnotatedRecord },
): JSX.Element {
  const saved = useSignal(record.observation ?? "");
  const text = useSignal(saved.value);
  const wasEmptied = useSignal(false);
  const saving = useAction();
  const line = text.value.trim();

  function type(typed: string): void {
    text.value = typed;
    storeObservation(record, typed.trim()).catch(() => {}); // Saving says why.
  }

  function save(event: Event): void {
    event.preventDefault();
    if (line === saved.value) return;
    saving.run(async () => {
      await saveObservation(record, line);
      saved.value = line;
      wasEmptied.value = !line;
    });
  }

  return (
    <form class="observation" onSubmit={save}>
      <label class="eyebrow" for="observation">Your observation</label>
      <div class="actions">
        <input
          id="observation"
          dir="auto"
          lang={line ? languageOf(line) : undefined}
          autocomplete="off"
          placeholder="One honest line"
          maxLength={MAX_LINE_LENGTH}
          value={text.value}
          onInput={(event) => type(event.currentTarget.value)}
          onBlur={save}
        />
        <button type="submit">Keep it</button>
      </div>
      <p class={saving.problem ? "problem" : "muted small"} role="status">
        {saving.problem ?? (wasEmptied.value && !line
          ? "Removed."
          : `${
            line && line === saved.value ? "Kept. " : ""
          }You will see it before your next run.`)}
      </p>
    </form>
  );
}
