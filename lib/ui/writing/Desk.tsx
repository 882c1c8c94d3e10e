import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { SOFT_KEY } from "@/lib/device/writing/text_input.ts";
import type { Rules } from "@/lib/run/rules.ts";
import { hasStarted, isOpen } from "@/lib/run/run.ts";
import { ask } from "../ask.tsx";
import { useAsync } from "../use_async.ts";
import { useWindowEvent } from "../use_event.ts";
import { announcementOf } from "./announcements.ts";
import { Ending } from "./Ending.tsx";
import { Gauges, toggleMute } from "./Gauges.tsx";
import { HomeLine } from "./HomeLine.tsx";
import { Margin } from "./Margin.tsx";
import { Terms } from "./Terms.tsx";
import type { Arms } from "./use_arms.ts";
import { useRun } from "./use_run.ts";
import { useStrayInput } from "./use_stray_input.ts";
import { useWriter } from "./use_writer.ts";

interface DeskProps {
  rules: Rules;
  /** The piece to continue, as the address names it. */
  pieceId?: string;
  shortestSilenceMs?: number;
  arms: Arms;
  warning?: string;
  onTarget(query: string): void;
  onAgain(): void;
}

/** One run: its terms, the sheet, the gauges, and then how it ended. */
export function Desk(props: DeskProps): JSX.Element {
  const { rules, arms } = props;
  const sheet = useRef<HTMLDivElement>(null);
  const run = useRun(sheet, { rules, arms, onLeft: props.onAgain });
  const readout = run.readout.value;
  const writer = useWriter(props.pieceId, hasStarted(readout));
  run.pieceId = writer.piece?.id ?? props.pieceId;
  const isTyping = useSignal(false);
  const wantsUsualEnding = useSignal(false);

  // What follows a run is most of the page's code, so it loads once one is on.
  // If it never does, the plain ending still offers the text.
  const { value: after } = useAsync(
    () => hasStarted(readout) ? import("../results/RunResults.tsx") : undefined,
    [hasStarted(readout)],
  );
  const isUnfinished = readout.phase === "abandoned";
  const showsCare = after && isUnfinished && run.callsForCare.value &&
    !wantsUsualEnding.value;
  const showsResults = after && run.record.value;
  const isCleared = Boolean(showsCare || showsResults);

  useStrayInput(run);
  useWindowEvent("pointermove", () => isTyping.value = false);
  useWindowEvent("mousedown", () => isTyping.value = false);
  useWindowEvent("beforeunload", (event) => {
    // This tab has the only copy. Once the results show, they do the asking.
    if (run.storeFailure.value && !showsResults) event.preventDefault();
  });
  useWindowEvent("keydown", ({ key, ctrlKey, metaKey }) => {
    if (ctrlKey && key === "m") toggleMute();
    if (key === "Enter" && (ctrlKey || metaKey) && readout.ending) goAgain();
  });

  async function goAgain(): Promise<void> {
    const isSure = !run.storeFailure.value || await ask({
      title: "Leave this run?",
      text:
        "This device could not store it, so the page may hold the only copy.",
      cancel: "Stay here",
      choices: [[true, "Leave it and go again", "danger"]],
    });
    if (isSure) props.onAgain();
  }

  function escape(event: JSX.TargetedKeyboardEvent<HTMLElement>): void {
    // Esc may be cancelling a composition, which Safari ends before the key.
    if (run.isComposing || event.keyCode === SOFT_KEY) return;
    if (readout.phase === "completed") run.stop();
    else event.currentTarget.blur();
  }

  return (
    <div
      class="range"
      data-mode={rules.mode}
      data-phase={readout.phase}
      data-shots={readout.shots}
      data-words={readout.words}
      data-typing={isTyping.value && isOpen(readout) ? "" : undefined}
      data-chilled={readout.chill > 0 ? "" : undefined}
    >
      <div class="desk" hidden={isCleared}>
        <Terms {...props} run={run}>
          {!hasStarted(readout) && (
            <HomeLine
              writer={writer}
              rules={rules}
              onTarget={(query) => {
                props.onTarget(query);
                run.focus();
              }}
            />
          )}
        </Terms>
        {props.pieceId && (
          <div class="last-lines" onClick={run.focus}>
            <p class="prose" dir="auto">{writer.piece?.lastLines}</p>
            {writer.piece?.isLocked && !hasStarted(readout) && (
              <p class="small">
                <a href="/account#privacy">Unlock</a> to see its last lines.
              </p>
            )}
          </div>
        )}
        <div class="sheet" ref={sheet}>
          <canvas width={0} height={0} aria-hidden="true" />
          <div class="prose mirror" aria-hidden="true" />
          <textarea
            class="prose"
            aria-label="Your writing"
            placeholder={props.pieceId ? "Go on from here." : "Begin anywhere."}
            rows={1}
            dir="auto"
            autofocus
            // Or the browser saves the draft to disk, and Back restores it.
            autocomplete="off"
            spellcheck={false}
            readOnly={readout.ending !== undefined}
            onKeyDown={(event) => event.key === "Escape" && escape(event)}
            onInput={() => isTyping.value = true}
            onBlur={() => isTyping.value = false}
          />
        </div>
        <div
          class="below-sheet"
          onClick={(event) =>
            event.target === event.currentTarget && run.focus()}
        >
          {!hasStarted(readout) && <Margin {...props} onDone={run.focus} />}
          {(isUnfinished || run.record.value) && !isCleared && (
            <Ending rules={rules} run={run} onAgain={goAgain} />
          )}
        </div>
        <Gauges run={run} />
      </div>
      {showsCare && (
        <after.UnfinishedCare
          text={run.text}
          onShowUsual={() => wantsUsualEnding.value = true}
        />
      )}
      {showsResults && (
        <after.RunResults
          bestsBefore={writer.home?.bests}
          run={run}
          onAgain={goAgain}
        />
      )}
      <p class="visually-hidden" role="status">
        {announcementOf(rules, readout)}
      </p>
    </div>
  );
}
