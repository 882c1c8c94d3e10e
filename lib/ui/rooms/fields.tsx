/** The fields of the forms that make a room, join one and set its next round. */
import { type Signal, useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import {
  listPieces,
  withOpenings,
} from "@/lib/device/replica/queries/pieces.ts";
import { preferences } from "@/lib/device/replica/signals.ts";
import type { RoundChoice } from "@/lib/device/rooms/seats.ts";
import { MAX_LINE_LENGTH } from "@/lib/record/record.ts";
import { MAX_SEAT_NAME_LENGTH, type Round } from "@/lib/run/room.ts";
import { ActionProblem } from "../ActionProblem.tsx";
import { formatSpan, plural } from "../format.ts";
import type { Action } from "../use_action.ts";
import { useQuery } from "../use_query.ts";
import { including, TIMES, WORDS } from "../writing/Terms.tsx";

/** "Now" leaves time for the news to reach everyone, so that they start together. */
export const SOONEST_SECONDS = 3;
const STARTS = [[SOONEST_SECONDS, "now"], [60, "in a minute"], [
  300,
  "in 5 minutes",
]];
const SET_TIME = "at";

interface RoomFormProps {
  label: string;
  action: Action;
  onSubmit(fields: Record<string, string>): Promise<unknown>;
  children: ComponentChildren;
}

export function RoomForm(
  { label, action, onSubmit, children }: RoomFormProps,
): JSX.Element {
  function submit(event: JSX.TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const fields = Object.fromEntries(new FormData(event.currentTarget));
    action.run(() => onSubmit(fields as Record<string, string>));
  }
  return (
    <form class="room-form" onSubmit={submit}>
      {children}
      <div class="actions">
        <button type="submit" class="primary" aria-disabled={action.isBusy}>
          {label}
        </button>
      </div>
      <ActionProblem action={action} />
    </form>
  );
}

export function NameField(): JSX.Element {
  return (
    <label class="whole">
      Your name, as the others will see it
      <input
        name="name"
        required
        pattern=".*\S.*"
        dir="auto"
        autocomplete="off"
        maxLength={MAX_SEAT_NAME_LENGTH}
        defaultValue={preferences.value.seatName}
      />
    </label>
  );
}

/** `last` is the round whose choices are offered again. */
export function RoundFields({ last }: { last?: Round }): JSX.Element {
  const goal = useSignal(
    last?.target_words
      ? `w=${last.target_words}`
      : `t=${last?.target_seconds ?? 900}`,
  );
  const start = useSignal("60");
  return (
    <>
      <label>
        Write
        <select
          name="goal"
          value={goal.value}
          onChange={(event) => goal.value = event.currentTarget.value}
        >
          {including(TIMES, last?.target_seconds ?? undefined).map((
            seconds,
          ) => (
            <option key={seconds} value={`t=${seconds}`}>
              for {formatSpan(seconds)}
            </option>
          ))}
          {including(WORDS, last?.target_words ?? undefined).map((words) => (
            <option key={`w${words}`} value={`w=${words}`}>
              {plural(words, "word")}
            </option>
          ))}
        </select>
      </label>
      <label>
        Starting
        <select
          name="start"
          value={start.value}
          onChange={(event) => start.value = event.currentTarget.value}
        >
          {STARTS.map(([seconds, words]) => (
            <option key={seconds} value={`${seconds}`}>{words}</option>
          ))}
          <option value={SET_TIME}>at a set time</option>
        </select>
      </label>
      {start.value === SET_TIME && (
        <label class="whole">
          In your own time zone, within a week
          <input name="time" type="datetime-local" required />
        </label>
      )}
      <label class="whole">
        A prompt, if you like
        <input
          name="prompt"
          defaultValue={last?.prompt ?? ""}
          dir="auto"
          autocomplete="off"
          maxLength={MAX_LINE_LENGTH}
        />
      </label>
      <label class="whole tick">
        <input
          name="pencil"
          type="checkbox"
          defaultChecked={last?.has_pencil}
        />
        Hand everyone the Pencil: no gunshots, and ink in place of holes
      </label>
    </>
  );
}

/** Reads what `RoundFields` holds. */
export function roundIn(
  { goal, start, time, prompt, pencil }: Record<string, string>,
): RoundChoice {
  const [kind, amount] = goal.split("=");
  return {
    [kind === "w" ? "target_words" : "target_seconds"]: Number(amount),
    ...start === SET_TIME
      ? { starts_at: new Date(time).getTime() }
      : { starts_in_seconds: Number(start) },
    prompt,
    has_pencil: pencil !== undefined,
  };
}

/** Shown only to a writer who has pieces. The room never learns of the choice. */
export function PieceField(
  { pieceId }: { pieceId: Signal<string> },
): JSX.Element | null {
  const { value: pieces } = useQuery(() => listPieces().then(withOpenings));
  if (!pieces?.length) return null;
  return (
    <label class="whole">
      Your run
      <select
        value={pieceId.value}
        onChange={(event) => pieceId.value = event.currentTarget.value}
      >
        <option value="">stands alone</option>
        {pieces.map(({ id, title, opening }) => (
          <option key={id} value={id}>
            continues {title ?? opening?.slice(0, 40) ?? "a piece"}
          </option>
        ))}
      </select>
    </label>
  );
}
