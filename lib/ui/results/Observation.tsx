import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { callsForCare, mayQuote } from "@/lib/care/mod.ts";
import { type Author, replicaOf } from "@/lib/device/replica/authors.ts";
import { saveObservation } from "@/lib/device/replica/commands/records.ts";
import { languageOf } from "@/lib/record/language.ts";
import { type AnnotatedRecord, MAX_LINE_LENGTH } from "@/lib/record/record.ts";
import { CareNote } from "../CareNote.tsx";
import { useAction } from "../use_action.ts";

/** A line about the run. Each key is stored, so leaving the page loses none. */
export function Observation(
  { record, author }: { record: AnnotatedRecord; author: Author | null },
): JSX.Element {
  const saved = useSignal(record.observation ?? "");
  const text = useSignal(saved.value);
  const wasEmptied = useSignal(false);
  const saving = useAction();
  const line = text.value.trim();

  const replica = replicaOf(author);

  // A line that was changed in another browser shows, unless this one is being edited.
  useEffect(() => {
    if (line !== saved.value) return;
    text.value = saved.value = record.observation ?? "";
  }, [record.observation]);

  function type(typed: string): void {
    text.value = typed;
    // A failure is reported once the line is finished.
    saveObservation(record.id, typed.trim(), replica, { isDraft: true }).catch(
      () => {},
    );
  }

  function save(event: Event): void {
    event.preventDefault();
    if (line === saved.value) return;
    saving.run(async () => {
      await saveObservation(record.id, line, replica);
      saved.value = line;
      wasEmptied.value = !line;
    });
  }

  function status(): string {
    if (!line && wasEmptied.value) return "Removed.";
    const kept = line && line === saved.value ? "Kept. " : "";
    return mayQuote(line)
      ? `${kept}You will see it before your next run.`
      : kept;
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
        {saving.problem ?? status()}
      </p>
      {callsForCare(line) && <CareNote />}
    </form>
  );
}
