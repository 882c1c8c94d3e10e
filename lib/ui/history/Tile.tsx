import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Entry } from "@/lib/device/history/merge.ts";
import { daysBetween } from "@/lib/record/days.ts";
import type { Target } from "@/lib/sheet/target.ts";
import { plural } from "../format.ts";
import { recordLink } from "../links.ts";
import { TargetSheet } from "../TargetSheet.tsx";
import { shortDay } from "./dates.ts";

/** One record: its target, its day, its figures and a little of its text. */
export function Tile(
  { entry, today }: { entry: Entry; today: string },
): JSX.Element {
  const { id, day, mode, title, snippet, opening, local } = entry;
  const labels = [
    mode === "practice" && "Practice",
    mode === "import" && "Imported",
    local?.status === "unsent" && "Unsent",
    local?.status === "refused" && "Refused",
    local?.status === "device-only" && "This device only",
    entry.isEncrypted === true && "Encrypted",
  ].filter((label) => label !== false);
  return (
    <li>
      <a class="history-tile" href={recordLink(id)}>
        <LazyTarget target={entry} />
        <div class="history-caption">
          <time dateTime={day}>
            {["Today", "Yesterday"][daysBetween(day, today)] ??
              shortDay(day, today)}
          </time>{" "}
          <span class="history-counts">
            <span>{plural(entry.word_count, "word")}</span>
            {mode !== "import" && (
              <>
                , <span>{plural(entry.shots_fired, "shot")}</span>
              </>
            )}
          </span>{" "}
          <span class="history-labels">
            {labels.map((label) => (
              <span key={label} data-label={label}>{`${label} `}</span>
            ))}
          </span>
          <p dir="auto">
            {snippet
              ? (
                <>
                  {snippet.before}
                  <mark>{snippet.match}</mark>
                  {snippet.after}
                </>
              )
              : <>{title && <b>{`${title} `}</b>}{opening}</>}
          </p>
        </div>
      </a>
    </li>
  );
}

/**
 * A riddled target is 100 KB of markup, so it is drawn when it is near, and
 * again only for holes that had to wait for its text.
 */
function LazyTarget({ target }: { target: Target }): JSX.Element {
  const blank = useRef<HTMLDivElement>(null);
  const [drawn, setDrawn] = useState<Target>();
  useEffect(() => {
    const observer = new IntersectionObserver((changes) => {
      if (changes.some(({ isIntersecting }) => isIntersecting)) {
        setDrawn(target);
      }
    }, { rootMargin: "240px" });
    if (blank.current) observer.observe(blank.current);
    return () => observer.disconnect();
  }, [drawn]);
  if (drawn && target.marks.length > drawn.marks.length) setDrawn(target);
  return drawn
    ? <TargetSheet target={drawn} />
    : <div class="target" ref={blank} />;
}
