import type { ComponentChildren, JSX } from "preact";
import { useMemo } from "preact/hooks";
import {
  download,
  downloadText,
  fileNameOf,
} from "@/lib/device/transfer/download.ts";
import { targetPng } from "@/lib/device/transfer/target_png.ts";
import {
  type AnnotatedRecord,
  marksOf,
  writingSeconds,
} from "@/lib/record/record.ts";
import { DEFAULT_WEAPON } from "@/lib/record/weapon.ts";
import { PRACTICE_SILENCE_SECONDS } from "@/lib/run/rules.ts";
import { CopyButton } from "../CopyButton.tsx";
import { formatClock } from "@/lib/record/time.ts";
import { formatDay, formatSpan, plural } from "../format.ts";
import { TargetSheet } from "../TargetSheet.tsx";
import { ActionProblem } from "../ActionProblem.tsx";
import { useAction } from "../use_action.ts";
import { Observation } from "./Observation.tsx";
import { PaceLine } from "./PaceLine.tsx";
import { Score } from "./Score.tsx";
import { useArrival } from "./use_arrival.ts";

interface UsualResultsProps {
  record: AnnotatedRecord;
  isReread?: boolean;
  /** A line under the heading, for a personal best. */
  praise?: ComponentChildren;
  /** Buttons to put before and after copy and download. */
  firstAction?: ComponentChildren;
  lastAction?: ComponentChildren;
  /** Where the record is kept. */
  status: ComponentChildren;
  reading: ComponentChildren;
}

/** The usual results: a record with its target, figures and reflection. */
export function UsualResults(props: UsualResultsProps): JSX.Element {
  const { record } = props;
  const { id, text, rhythm, day } = record;
  const saving = useAction();
  const heading = useArrival();
  const target = useMemo(
    () => ({ id, character_count: text.length, marks: marksOf(rhythm) }),
    [id],
  );
  const tally = `${plural(record.word_count, "word")} · ${
    plural(record.shots_fired, "shot")
  }`;

  async function savePng(): Promise<void> {
    const png = await targetPng(target, `${formatDay(day)} · ${tally}`);
    download(fileNameOf(record, "png"), png);
  }

  const sheet = (
    <div class="record-sheet">
      <TargetSheet
        target={target}
        label={`The sheet as a target: ${tally}`}
      />
      <button
        type="button"
        class="quiet small"
        onClick={() => saving.run(savePng)}
      >
        Save the target as a picture
      </button>
      <ActionProblem action={saving} />
    </div>
  );
  const header = (
    <>
      <p class="eyebrow">{formatDay(day)}</p>
      <h1 ref={heading} tabIndex={-1} dir="auto">
        {record.title ?? headline(record)}
      </h1>
      <p class="muted small">{circumstances(record)}</p>
      {props.praise}
      {record.intention && (
        <p>
          <span class="muted">Intention:</span> <bdi>{record.intention}</bdi>
        </p>
      )}
    </>
  );
  const figures = (
    <>
      <Score record={record} />
      {rhythm && <PaceLine record={record} rhythm={rhythm} />}
    </>
  );
  const actions = (
    <>
      <div class="actions">
        {props.firstAction}
        <CopyButton text={text} />
        <button type="button" onClick={() => downloadText(record)}>
          Download
        </button>
        {props.lastAction}
      </div>
      <div role="status">{props.status}</div>
    </>
  );
  const words = <div class="prose" dir="auto">{text}</div>;

  if (props.isReread) {
    return (
      <article class="page wide record reread">
        <div class="record-score">{header}{words}{actions}</div>
        <div class="record-margin">{sheet}{figures}</div>
        <div class="record-body">
          {props.reading}
          <Observation record={record} />
        </div>
      </article>
    );
  }
  return (
    <article class="page wide record">
      {sheet}
      <div class="record-score">{header}{figures}{actions}</div>
      <div class="record-body">
        {props.reading}
        <Observation record={record} />
        <section>
          <h2 class="eyebrow">What you wrote</h2>
          {words}
        </section>
      </div>
    </article>
  );
}

function headline(
  { mode, target_seconds, target_words }: AnnotatedRecord,
): string {
  if (mode === "import") return "An imported entry";
  if (target_words) return `A goal of ${plural(target_words, "word")}`;
  return `${formatSpan(target_seconds)} of ${
    mode === "range" ? "writing" : "practice"
  }`;
}

function circumstances(record: AnnotatedRecord): string {
  if (record.mode === "import") return "Imported, so it sets no personal best.";
  const silence = record.silence_seconds ?? 0;
  const relaxed = silence > PRACTICE_SILENCE_SECONDS
    ? `, relaxed to ${formatSpan(silence)} of silence`
    : "";
  const weapon = record.weapon_name === DEFAULT_WEAPON.name
    ? ""
    : ` to the sound of ${record.weapon_name}`;
  return `Written in ${
    formatClock(writingSeconds(record))
  }${weapon}${relaxed}.`;
}
