import type { JSX } from "preact";
import { bestsBeaten } from "@/lib/device/replica/queries/home.ts";
import type { WritingRecord } from "@/lib/record/record.ts";
import type { BestKind, Bests } from "@/lib/record/tally.ts";

const FEATS: Record<BestKind, string> = {
  words: "your most words",
  clean_words: "your most words with no shot",
  words_per_minute: "your fastest writing",
  duration_seconds: "your longest run",
};

export function PersonalBest(
  { record, before }: { record: WritingRecord; before: Bests },
): JSX.Element | null {
  const feats = bestsBeaten(before, record).map((kind) => FEATS[kind]);
  if (feats.length === 0) return null;
  return (
    <p class="note">
      A personal best: {new Intl.ListFormat("en-GB").format(feats)}.
    </p>
  );
}
