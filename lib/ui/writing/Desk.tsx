import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { account, prefer, preferences } from "@/lib/device/state.ts";
import type { Rules } from "@/lib/run/rules.ts";
import { hasStarted, isOpen } from "@/lib/run/run.ts";
import type { RunResults } from "../results/RunResults.tsx";
import { ask } from "../ask.tsx";
import { useAsync } from "../use_async.ts";
import { useWindowEvent } from "../use_event.ts";
import { announcementOf } from "./announcements.ts";
import { Ending } from "./Ending.tsx";
import { Gauges } from "./Gauges.tsx";
import { Margin } from "./Margin.tsx";
import { Terms } from "./Terms.tsx";
import { useSitting } from "./use_sitting.ts";
import type { Arms } from "./use_arms.ts";

interface DeskProps {
  rules: Rules;
  shortestSilenceMs?: number;
  arms: Arms;
  warning?: string;
  onChooseSeconds(seconds: number): void;
  onAgain(): void;
}

/** One run: its terms, the sheet, the gauges, and then how it ended. */
export function Desk(props: DeskProps): JSX.Element {
  const { rules, arms } = props;
  const [intention, setIntention] = useState("");
  const [isTyping, setTyping] = useState(false);
  const sitting = useSitting({
    rules,
    arms,
    intention,
    onLeft: props.onAgain,
  });
  const { readout, record, sheetRef } = sitting;
  const Results = useResultsView(hasStarted(readout));
  const showsResults = record !== undefined && Results !== undefined;

  const textarea = (): HTMLTextAreaElement =>
    sheetRef.current!.querySelector("textarea")!;
  const toggleMute = (): void =>
    void prefer({ muted: !preferences.value.muted });

  useWindowEvent("pointermove", () => setTyping(false));
  useWindowEvent("beforeunload", (event) => {
    // This tab has the only copy. Once the results show, they do the asking.
    if (sitting.keepFailure && !showsResults) event.preventDefault();
  });
  useWindowEvent("keydown", (event) => {
    const { key, ctrlKey, metaKey, target } = event;
    if (ctrlKey && key === "m") toggleMute();
    else if (key === "Enter" && (ctrlKey || metaKey) && readout.ending) {
      onAgain();
    } else if (key === "Escape" && target === textarea()) escape(event);
    else if (target === document.body && !ctrlKey && !metaKey) {
      // A stray click must not cost a writer their next sentence.
      if (/^\p{L}$/u.test(key)) textarea().focus();
    }
  });

  async function onAgain(): Promise<void> {
    const isSure = !sitting.keepFailure || await ask({
      title: "Leave this run?",
      text:
        "This device could not store it, so the page may hold the only copy.",
      cancel: "Stay here",
      choices: [[true, "Leave it and go again", "danger"]],
    });
    if (isSure) props.onAgain();
  }

  function escape(event: KeyboardEvent): void {
    // Safari ends the composition first, and then sends its key as 229.
    if (sitting.isComposing() || event.keyCode === 229) return;
    setTyping(false);
    if (readout.phase === "completed") sitting.stop();
    else textarea().blur();
  }

  return (
    <div
      class="range"
      data-mode={rules.mode}
      data-phase={readout.phase}
      data-shots={readout.shots}
      data-words={readout.words}
      data-typing={isTyping && isOpen(readout) ? "" : undefined}
      data-chilled={readout.chill > 0 ? "" : undefined}
    >
      <div class="desk" hidden={showsResults}>
        <Terms
          {...props}
          isLocked={hasStarted(readout)}
          intention={intention}
          onIntention={setIntention}
          onDone={() => textarea().focus()}
        />
        <div class="sheet" ref={sheetRef}>
          <canvas width={0} height={0} aria-hidden="true" />
          <div class="prose mirror" aria-hidden="true" />
          <textarea
            class="prose"
            aria-label="Your writing"
            placeholder="Begin anywhere."
            rows={1}
            dir="auto"
            autofocus
            // Or the browser saves the draft to disk, and Back restores it.
            autocomplete="off"
            spellcheck={false}
            readOnly={readout.ending !== undefined}
            onInput={() => setTyping(true)}
            onBlur={() => setTyping(false)}
          />
        </div>
        <div
          class="below-sheet"
          onClick={(event) => {
            if (event.target === event.currentTarget) textarea().focus();
          }}
        >
          {!hasStarted(readout) && (
            <Margin
              {...props}
              onDone={() => textarea().focus()}
            />
          )}
          {(readout.phase === "abandoned" || record) && !showsResults && (
            <Ending
              rules={rules}
              readout={readout}
              text={record?.text ?? textarea().value}
              keepFailure={sitting.keepFailure}
              onAgain={onAgain}
            />
          )}
        </div>
        <Gauges
          sitting={sitting}
          isMuted={preferences.value.muted}
          onToggleMute={toggleMute}
        />
      </div>
      {showsResults && (
        <Results
          record={record}
          account={account.value ?? null}
          author={sitting.author}
          keepFailure={sitting.keepFailure}
          onAgain={onAgain}
        />
      )}
      <p class="visually-hidden" role="status">
        {announcementOf(rules, readout)}
      </p>
    </div>
  );
}

/** The results are most of the page's code, so they load once a run is on. */
function useResultsView(isWanted: boolean): typeof RunResults | undefined {
  // If they never load, the plain ending still offers the text.
  const load = () => isWanted ? import("../results/RunResults.tsx") : undefined;
  return useAsync(load, [isWanted]).value?.RunResults;
}
