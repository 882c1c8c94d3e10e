/** How often the care list errs, and what it costs a key. */
import { callsForCare } from "@/lib/care/mod.ts";
import { CareWatch } from "@/lib/care/watch.ts";
import { JOURNAL } from "../support/journal.ts";

for (const name of ["sentences", "later_sentences", "plain_sentences"]) {
  const { CALL_FOR_CARE, EVERYDAY } = await import(`../care/${name}.ts`);
  const missed = CALL_FOR_CARE.filter((line) => !callsForCare(line)).length;
  const wrong = EVERYDAY.filter(callsForCare).length;
  console.log(
    `${name}: ${missed} of ${CALL_FOR_CARE.length} missed, ` +
      `${wrong} of ${EVERYDAY.length} matched wrongly`,
  );
}

const KEYS = 5000;
const text = JOURNAL.repeat(100);
const watch = new CareWatch("");
const start = performance.now();
for (let offset = text.length - KEYS; offset < text.length; offset++) {
  const edit = { offset, removed: "", inserted: text[offset] };
  watch.follow(text.slice(0, offset + 1), edit);
}
console.log(`${((performance.now() - start) / KEYS).toFixed(3)} ms a key`);
