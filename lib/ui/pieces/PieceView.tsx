import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { Readable } from "@/lib/device/replica/queries/records.ts";
import type { WholePiece } from "@/lib/device/replica/queries/pieces.ts";
import { downloadPiece } from "@/lib/device/transfer/piece_file.ts";
import { languageOf } from "@/lib/record/language.ts";
import { Arrivals } from "../Arrivals.tsx";
import { EarlierKeyHint } from "../encryption/EarlierKeyHint.tsx";
import { formatNumber, plural } from "../format.ts";
import { shortDay } from "../history/dates.ts";
import { continueLink, recordLink } from "../links.ts";
import { nameOf } from "./name.ts";
import { NameForm } from "./NameForm.tsx";
import { Progress } from "./Progress.tsx";

export function PieceView(
  { piece }: { piece: WholePiece },
): JSX.Element {
  const { id, parts, records } = piece;
  const isNaming = useSignal(false);
  const opener = useRef<HTMLButtonElement>(null);
  return (
    <article class="page piece">
      <header>
        <p class="eyebrow">
          <a href="/pieces">Pieces</a>
        </p>
        <h1
          dir="auto"
          lang={piece.title ? languageOf(parts[0]?.text ?? "") : undefined}
        >
          {nameOf(piece)}
        </h1>
        <Progress piece={piece} />
        <div class="actions">
          <a class="button primary" href={continueLink(id)}>Continue</a>
          <button
            ref={opener}
            type="button"
            aria-expanded={isNaming.value}
            onClick={() => isNaming.value = !isNaming.value}
          >
            Name and goal
          </button>
          <button type="button" onClick={() => downloadPiece(piece)}>
            Download
          </button>
        </div>
        {isNaming.value && (
          <NameForm
            piece={piece}
            onDone={() => (isNaming.value = false, opener.current!.focus())}
          />
        )}
        <Arrivals />
        {parts.length < records && (
          <p class="note" role="status">
            {parts.length > 0
              ? `Only ${formatNumber(parts.length)} of its ${
                plural(records, "record")
              }`
              : "None of it"} can be read on this device.<EarlierKeyHint />
          </p>
        )}
      </header>
      {parts.map((part) => <Part key={part.id} part={part} />)}
      <footer>
        <a class="button" href={continueLink(id)}>Continue from here</a>
      </footer>
    </article>
  );
}

/**
 * One record of a piece. Its length lets the stylesheet estimate its height, so
 * that only the parts near the screen need to be laid out.
 */
function Part({ part }: { part: Readable }): JSX.Element {
  const { id, day, text } = part;
  return (
    <div class="piece-part" style={{ "--characters": `${text.length}` }}>
      <a href={recordLink(id)}>{shortDay(day)}</a>
      <div class="prose" dir="auto" lang={languageOf(text)}>
        {text.trimEnd()}
      </div>
    </div>
  );
}
