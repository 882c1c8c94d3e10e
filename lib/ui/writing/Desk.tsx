import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Rules } from "@/lib/run/rules.ts";
import { hasStarted, isOpen } from "@/lib/run/run.ts";
import type { RunResults } from "../results/RunResults.tsx";
import { useWindowEvent } from "../use_event.ts";
import { announcementOf } from "./announcements.ts";
import { Ending } from "./Ending.tsx";
import { Gauges } from "./Gauges.tsx";
import { Margin } from "./Margin.tsx";
import { Terms } from "./Terms.tsx";
import { useSitting } from "./use_sitting.ts";
import type { Writer } from "./use_writer.ts";

interface DeskProps {
  rules: Rules;
  shortestSilenceMs?: number;
  writer: Writer;
  warning?: string;
  onChooseSeconds(seconds: number): void;
  onAgain(): void;
}

/** One run: its terms, the sheet, the gauges, and then how it ended. */
export function Desk(props: DeskProps): JSX.Element {
  const { rules, writer } = props;
  const [intention, setIntention] = useState("");
  const [isTyping, setTyping] = useState(false);
  const sitting = useSitting({
    rules,
    writer,
    intention,
    onLeft: props.onAgain,
  });
  const { readout, record, sheetRef } = sitting;
  const Results = useResultsView(hasStarted(readout));
  const showsResults = record !== undefined && Results !== undefined;

  const textarea = (): HTMLTextAreaElement =>
    sheetRef.current!.querySelector("textarea")!;
  const toggleMute = (): void =>
    writer.prefer({ muted: !writer.preferences.muted });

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

  function onAgain(): void {
    const isSure = !sitting.keepFailure ||
      confirm("This device could not store the run. Leave it and go again?");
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
          isMuted={writer.preferences.muted}
          onToggleMute={toggleMute}
        />
      </div>
      {showsResults && (
        <Results
          record={record}
          account={writer.account ?? null}
          owner={sitting.owner}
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
  const [loaded, setLoaded] = useState<{ RunResults: typeof RunResults }>();
  useEffect(() => {
    if (!isWanted) return;
    // If they never load, the plain ending still offers the text.
    import("../results/RunResults.tsx").then(setLoaded, () => {});
  }, [isWanted]);
  return loaded?.RunResults;
}
