import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useMemo } from "preact/hooks";
import { recordCallsForCare } from "@/lib/care/mod.ts";
import { recordsBefore } from "@/lib/device/history/texts.ts";
import { findPiece } from "@/lib/device/pieces/pieces.ts";
import { type Account, preferences } from "@/lib/device/state.ts";
import { languageOf } from "@/lib/record/language.ts";
import { pieceIdOf } from "@/lib/record/pieces.ts";
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import { REMEMBERED_RECORDS } from "@/lib/reflection/mod.ts";
import { continueLink, pieceLink } from "../links.ts";
import { describeProgress } from "../pieces/Progress.tsx";
import { useAsync } from "../use_async.ts";
import { CarePage } from "./CarePage.tsx";
import { ModelReading, Reading } from "./Reading.tsx";
import { useLocalRecord } from "./use_local_record.ts";
import { UsualResults } from "./UsualResults.tsx";
import { Whereabouts } from "./Whereabouts.tsx";

interface RecordViewProps {
  record: AnnotatedRecord;
  account: Account | null;
  /** Its run called for care, though the words may since have been erased. */
  calledForCare?: boolean;
  /** It was opened from history, so its whole text shows at once. */
  isReread?: boolean;
  /** Buttons to put before and after copy and download. */
  firstAction?: ComponentChildren;
  lastAction?: ComponentChildren;
  notice?: ComponentChildren;
  /** Only the usual results show it. */
  praise?: ComponentChildren;
}

/**
 * All there is to see of a record: after its run, and from history. Whatever
 * needs the network belongs here and not in one of the two views, or the
 * requests would show which of them a text got.
 */
export function RecordView(props: RecordViewProps): JSX.Element {
  const { record, account } = props;
  const local = useLocalRecord(record.id);
  const wantsUsual = useSignal(false);
  const matches = useMemo(() => recordCallsForCare(record), [record.id]);
  const callsForCare = matches || props.calledForCare === true;
  const reflects = !preferences.value.hideReflections;
  const earlier = useAsync(
    () =>
      reflects ? recordsBefore(record, account, REMEMBERED_RECORDS) : undefined,
    [record.id, reflects],
  );
  const pieceId = pieceIdOf(record);
  // A record that has only just ended cannot have been continued.
  const { value: piece } = useAsync(
    () =>
      props.isReread || record.piece_id
        ? findPiece(pieceId, account)
        : undefined,
    [record.id, local?.status],
  );
  const continuing = (
    <a
      class={props.isReread && !callsForCare ? "button primary" : "button"}
      href={continueLink(pieceId)}
    >
      Continue
    </a>
  );
  const status = (
    <>
      {props.notice}
      {piece && (
        <p class="small">
          Part of{" "}
          <a href={pieceLink(pieceId)}>
            <bdi lang={piece.title ? languageOf(piece.title) : undefined}>
              {piece.title ?? "a piece"}
            </bdi>
          </a>: {describeProgress(piece)}.
        </p>
      )}
      {local && <Whereabouts local={local} account={account} />}
    </>
  );

  if (callsForCare && !wantsUsual.value) {
    return (
      <CarePage
        writing={record}
        answer={reflects && record.reflection && (
          <ModelReading reflection={{ ...record.reflection, title: "" }} />
        )}
        lastAction={<>{continuing}{props.lastAction}</>}
        onShowUsual={() => wantsUsual.value = true}
      >
        {status}
      </CarePage>
    );
  }
  return (
    <UsualResults
      {...props}
      firstAction={<>{props.firstAction}{continuing}</>}
      status={status}
      reading={reflects && (
        <Reading
          record={record}
          earlier={earlier.value}
          callsForCare={callsForCare}
          canAskModel={account?.hasModel === true &&
            (local === null || local?.status === "sent")}
        />
      )}
    />
  );
}
