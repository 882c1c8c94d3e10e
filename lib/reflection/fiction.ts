/** Fiction is not its writer's life, so only how it was written is read. */
import type { Analysis } from "./analysis.ts";
import { PACE } from "./findings/pace.ts";
import { SHOTS } from "./findings/shots.ts";
import type { Reflection } from "./types.ts";
import { isWhole } from "./withheld.ts";

const QUESTIONS = [
  "What happens next?",
  "What does someone in this scene want, and not say?",
  "What has changed since the scene’s first line?",
  "What could go wrong from here?",
  "What does the reader not know yet?",
  "Who has been quiet for too long?",
];

/** The weightiest finding about pace, and the weightiest about shots. */
export function readFiction(
  analysis: Analysis,
): Pick<Reflection, "title" | "paragraphs" | "question" | "note"> {
  const families = analysis.words.length > 0 ? [PACE, SHOTS] : [];
  const findings = families.flatMap((family) =>
    family.flatMap((find) => find(analysis) ?? []).filter(isWhole)
      .sort((a, b) => b.weight - a.weight).slice(0, 1)
  );
  return {
    title: "how it was written",
    paragraphs: findings.map(({ paragraph }) => paragraph),
    question: analysis.pick(...QUESTIONS),
    note:
      "This piece is fiction, so only its pace, pauses and shots were looked at.",
  };
}
