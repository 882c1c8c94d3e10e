import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { isOpen } from "@/lib/run/run.ts";
import { formatClock } from "@/lib/record/time.ts";
import { plural } from "../format.ts";
import type { SittingState } from "./use_sitting.ts";

interface GaugesProps {
  sitting: SittingState;
  isMuted: boolean;
  onToggleMute(): void;
}

const NOTE_MS = 3000;

/** What floats over the page: the fuse, the counts, mute and the silence ring. */
export function Gauges(
  { sitting, isMuted, onToggleMute }: GaugesProps,
): JSX.Element {
  const { readout, keepFailure, refusedPastes, stop } = sitting;
  const { phase, secondsLeft, words, shots, fuse, chill } = readout;
  const frame = useRef<HTMLDivElement>(null);
  const fuseLine = useRef<HTMLDivElement>(null);
  const isPasteRefused = useFlash(refusedPastes);
  const [giveUpClicks, setGiveUpClicks] = useState(0);
  const isAsking = useFlash(giveUpClicks);

  // The CSP allows no style attribute, so these are set from script.
  useLayoutEffect(() => {
    fuseLine.current!.style.scale = `${fuse} 1`;
  }, [fuse]);
  useEffect(() => followKeyboard(frame.current!), []);

  return (
    <div class="gauges" ref={frame}>
      {chill > 0 && (
        <svg class="silence" viewBox="0 0 40 40" aria-hidden="true">
          <circle cx="20" cy="20" r="18" />
          <circle
            cx="20"
            cy="20"
            r="18"
            pathLength={1}
            stroke-dasharray={`${chill} 1`}
          />
        </svg>
      )}
      <p class="flash" role="alert">
        {keepFailure && isOpen(readout)
          ? "This device will not store your run. Download it when you finish."
          : isPasteRefused &&
            "Nothing is pasted here: only what you write counts."}
      </p>
      <div class="bar">
        <div class="fuse" ref={fuseLine} />
        <span class="clock">{formatClock(secondsLeft)}</span>
        <span class="count">{plural(words, "word")}</span>
        <span class="count">{plural(shots, "shot")}</span>
        <span class="controls">
          {phase === "live" && (
            <button
              type="button"
              class="quiet fades"
              onClick={isAsking
                ? stop
                : () => setGiveUpClicks(giveUpClicks + 1)}
            >
              {isAsking ? "Really give up?" : "Give up"}
            </button>
          )}
          {phase === "completed" && isOpen(readout) && (
            <button type="button" class="quiet seal" onClick={stop}>
              Kept. Seal it
            </button>
          )}
          <button
            type="button"
            class="quiet"
            // Muting must not take the caret, or the keyboard, from the page.
            onMouseDown={(event) => event.preventDefault()}
            onClick={onToggleMute}
          >
            {isMuted ? "Unmute" : "Mute"}
          </button>
        </span>
      </div>
    </div>
  );
}

/** True for a few seconds each time the count goes up. */
function useFlash(count: number): boolean {
  const [faded, setFaded] = useState(0);
  useEffect(() => {
    const timer = setTimeout(() => setFaded(count), NOTE_MS);
    return () => clearTimeout(timer);
  }, [count]);
  return count > faded;
}

/** iOS lays its keyboard over fixed elements, so fit this one to what shows. */
function followKeyboard(frame: HTMLElement): () => void {
  const viewport = visualViewport!;
  const closing = new AbortController();
  const fit = (): void => {
    const isZoomed = viewport.scale > 1;
    frame.style.top = isZoomed ? "" : `${viewport.offsetTop}px`;
    frame.style.height = isZoomed ? "" : `${viewport.height}px`;
  };
  viewport.addEventListener("resize", fit, closing);
  viewport.addEventListener("scroll", fit, closing);
  return () => closing.abort();
}
