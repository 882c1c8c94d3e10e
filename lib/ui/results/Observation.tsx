import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { saveObservation } from "@/lib/device/records/observations.ts";
import { type AnnotatedRecord, MAX_LINE_LENGTH } from "@/lib/record/record.ts";
import { useAction } from "../use_action.ts";

export function Observation(
  { record }: { record: AnnotatedRecord },
): JSX.Element {
  const [saved, setSaved] = useState(record.observation ?? "");
  const [text, setText] = useState(saved);
  const saving = useAction();
  const line = text.trim();

  function save(event: Event): void {
    event.preventDefault();
    if (!line || line === saved) return;
    saving.run(() =>
      saveObservation(record.id, line).then(() => setSaved(line))
    );
  }

  return (
    <form class="observation" onSubmit={save}>
      <label class="eyebrow" for="observation">Your observation</label>
      <div class="actions">
        <input
          id="observation"
          dir="auto"
          autocomplete="off"
          placeholder="One honest line"
          maxLength={MAX_LINE_LENGTH}
          value={text}
          onInput={(event) => setText(event.currentTarget.value)}
        />
        <button type="submit">Keep it</button>
      </div>
      <p class={saving.problem ? "problem" : "muted small"} role="status">
        {saving.problem ??
          `${
            line && line === saved ? "Kept. " : ""
          }You will see it before your next practice.`}
      </p>
    </form>
  );
}
