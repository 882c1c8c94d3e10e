import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Piece } from "@/lib/record/pieces.ts";
import { MAX_LINE_LENGTH } from "@/lib/record/record.ts";
import { Tick } from "../account/Tick.tsx";
import { plural } from "../format.ts";
import { Downloads } from "./Downloads.tsx";
import { nameOf } from "./name.ts";

/** Chooses pieces and their order, to download as the chapters of one book. */
export function BookForm({ pieces }: { pieces: Piece[] }): JSX.Element {
  const title = useSignal("");
  const ids = useSignal<string[]>([]);
  const chosen = ids.value.flatMap((id) => pieces.filter((p) => p.id === id));
  const order = chosen.map(({ id }) => id);
  const words = chosen.reduce((sum, piece) => sum + piece.words, 0);
  const labelOf = (piece: Piece) => piece.opening ?? nameOf(piece);

  function move(from: number, to: number): void {
    if (to < 0 || to >= order.length) return;
    ids.value = order.toSpliced(from, 1).toSpliced(to, 0, order[from]);
  }

  return (
    <details class="book-form">
      <summary>Make a book of several pieces</summary>
      <fieldset>
        <legend>Tick its chapters, in order</legend>
        {pieces.toReversed().map((piece) => (
          <Tick
            key={piece.id}
            label={labelOf(piece)}
            isOn={order.includes(piece.id)}
            onChange={(isOn) =>
              ids.value = isOn
                ? [...order, piece.id]
                : order.filter((id) => id !== piece.id)}
          />
        ))}
      </fieldset>
      {chosen.length > 0 && (
        <>
          <ol aria-label="Chapters">
            {chosen.map((piece, i) => (
              <li key={piece.id}>
                <bdi>{labelOf(piece)}</bdi>
                {([["up", "↑", -1], ["down", "↓", 1]] as const).map((
                  [way, arrow, step],
                ) => (
                  <button
                    key={way}
                    type="button"
                    aria-label={`Move ${labelOf(piece)} ${way}`}
                    onClick={() => move(i, i + step)}
                  >
                    {arrow}
                  </button>
                ))}
              </li>
            ))}
          </ol>
          <p class="muted small">
            {plural(words, "word")} in {plural(chosen.length, "chapter")}.
          </p>
          <div class="actions">
            <input
              aria-label="Title"
              placeholder="The book’s title"
              dir="auto"
              autocomplete="off"
              maxLength={MAX_LINE_LENGTH}
              onInput={(event) => title.value = event.currentTarget.value}
            />
            <Downloads
              title={title.value.trim() || "Untitled"}
              chapters={order}
            />
          </div>
        </>
      )}
    </details>
  );
}
