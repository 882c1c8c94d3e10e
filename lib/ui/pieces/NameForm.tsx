import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { callsForCare } from "@/lib/care/mod.ts";
import { namePieces } from "@/lib/device/replica/commands/pieces.ts";
import { parseGoal, type Piece } from "@/lib/record/pieces.ts";
import { MAX_LINE_LENGTH } from "@/lib/record/record.ts";
import { ActionProblem } from "../ActionProblem.tsx";
import { CareNote } from "../CareNote.tsx";
import { useAction } from "../use_action.ts";

interface NameFormProps {
  piece: Piece;
  onDone(): void;
}

export function NameForm(
  { piece, onDone }: NameFormProps,
): JSX.Element {
  const before = useRef(piece).current;
  const name = useSignal(before.title ?? "");
  const goal = useSignal(`${before.goal_words ?? ""}`);
  const date = useSignal(before.goal_date ?? "");
  const saving = useAction();
  const first = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => first.current!.focus(), []);

  async function save(): Promise<void> {
    const title = name.value.trim() || null;
    const goal_words = parseGoal(goal.value);
    const goal_date = goal_words && date.value ? date.value : null;
    // Send only the fields that changed, so as not to undo another browser's
    // change.
    await namePieces([{
      id: piece.id,
      ...title !== before.title && { title },
      ...goal_words !== before.goal_words && { goal_words },
      ...goal_date !== before.goal_date && { goal_date },
    }]);
    onDone();
  }

  return (
    <form
      class="piece-form"
      onSubmit={(event) => (event.preventDefault(), saving.run(save))}
    >
      <div class="actions">
        <label>
          Name
          <input
            ref={first}
            dir="auto"
            autocomplete="off"
            maxLength={MAX_LINE_LENGTH}
            value={name.value}
            onInput={(event) => name.value = event.currentTarget.value}
          />
        </label>
        <label>
          Goal in words
          <input
            inputMode="numeric"
            autocomplete="off"
            placeholder="None"
            value={goal.value}
            onInput={(event) => goal.value = event.currentTarget.value}
          />
        </label>
        {goal.value.trim() && (
          <label>
            Finish by
            <input
              type="date"
              max="9999-12-31"
              value={date.value}
              onInput={(event) => date.value = event.currentTarget.value}
            />
          </label>
        )}
        <button type="submit" aria-disabled={saving.isBusy}>Save</button>
      </div>
      <ActionProblem action={saving} />
      {callsForCare(name.value) && <CareNote />}
    </form>
  );
}
