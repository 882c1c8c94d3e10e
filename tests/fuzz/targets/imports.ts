/** A changed file gives named problems, or records that the app can use. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { unzipSync } from "fflate";
import { isDay } from "@/lib/record/days.ts";
import { type AnnotatedRecord, summarize } from "@/lib/record/record.ts";
import { statsOf } from "@/lib/record/stats.ts";
import { talliesOf } from "@/lib/record/tally.ts";
import { reflect } from "@/lib/reflection/mod.ts";
import { recordRequest } from "@/lib/server/records/schemas.ts";
import { targetSvg } from "@/lib/sheet/target.ts";
import type { Dice } from "@/tests/support/dice.ts";
import { APP_SAMPLES, wordFile } from "../../transfer/app_samples.ts";
import * as samples from "../../transfer/samples.ts";
import { mutateBytes, mutateJson, mutateText } from "../mutate.ts";
import type { Target } from "../target.ts";

const OWN_ZIP = await samples.exportOf([
  samples.sampleRecord({ piece_id: "first" }),
], {
  pieces: [{ id: "first", title: "Kitchens", goal_words: 5000 }],
});
const FILES: [name: string, text: string][] = Object.entries({
  "old.txt": samples.OLD_750,
  "new.txt": samples.NEW_750,
  "journal.json": samples.DAY_ONE,
  "a.md": samples.MARKDOWN,
  "jrnl.txt": samples.JRNL,
  "diary.md": samples.HEADED,
  "rich.json": samples.RICH_TEXT,
  "2024/03 March/15 Walk.md":
    "---\ntags: [a]\nThanks: my sister called\n---\nOut.",
  "note.md": "# Title\n\nCreated: March 15, 2024 9:12 AM\n\nŻółć i gęś.",
  "dni.txt": "15 marca 2024\n---\nRano.\n\n**16.03.2024 9:30**\nPotem.",
  "3 March 2024 9.15pm Rain.txt": "It rained.",
  [samples.FREEWRITE_NAME]: "\n\nIt kept on.",
  ...unzipSync(OWN_ZIP),
  ...Object.assign({}, ...Object.values(APP_SAMPLES).map(([files]) => files)),
}).map(([name, content]) => [name, Buffer.from(content).toString()]);

function changedFile(dice: Dice): [string, Uint8Array] {
  const [name, text] = dice.pick(FILES);
  if (name.endsWith(".docx")) {
    return [name, wordFile("1 June 2021", mutateText(dice, samples.HEADED))];
  }
  if (dice.chance(0.15)) {
    return [mutateText(dice, name).slice(-1000), Buffer.from(text)];
  }
  const changed = name.endsWith(".json") && dice.chance(0.8)
    ? JSON.stringify(mutateEntries(dice, JSON.parse(text)))
    : mutateText(dice, text);
  const encoding = dice.pick(["utf8", "utf8", "utf8", "utf16le", "latin1"]);
  const bytes = Buffer.from(changed, encoding);
  return [name, dice.chance(0.1) ? mutateBytes(dice, bytes) : bytes];
}

function mutateEntries(dice: Dice, document: object): unknown {
  const list = "records" in document ? "records" : "entries";
  return !(list in document) || dice.chance(0.2)
    ? mutateJson(dice, document)
    : { ...document, [list]: mutateJson(dice, document[list]) };
}

/** A guest's import meets no server, so all that shows a record must cope. */
async function assertUsable(records: AnnotatedRecord[]): Promise<void> {
  const summaries = records.map(summarize);
  statsOf(talliesOf(summaries), { today: "2026-06-01" });
  for (const [i, record] of records.entries()) {
    assert.ok(isDay(record.day) && /\S/.test(record.text));
    // Our own export is taken as it is, and a server may refuse it with a reason.
    if (record.mode === "import") recordRequest.parse(record);
    assert.doesNotMatch(targetSvg(summaries[i]), /NaN|Infinity/);
    reflect(record);
  }
  const zip = await samples.exportOf(records);
  const again = await samples.read({ "again.zip": zip });
  assert.deepEqual(again.problems, []);
  assert.equal(
    JSON.stringify(again.records.map(essence)),
    JSON.stringify(records.map(essence)),
  );
}

function essence({ id, day, text }: AnnotatedRecord): string[] {
  return [id, day, text];
}

const fuzzImports: Target = async (dice, count) => {
  const zip = () =>
    samples.zipOf(
      Object.fromEntries(
        dice.list(1 + dice.below(3), () => changedFile(dice))
          .map(([name, bytes]) => [`notes/${name}`, bytes]),
      ),
      { level: dice.pick([0, 6]) },
    );
  const [name, bytes] = dice.chance(0.7) ? changedFile(dice) : [
    "all.zip",
    dice.either(
      zip,
      () => mutateBytes(dice, zip()),
      () => mutateBytes(dice, OWN_ZIP),
    ),
  ];
  const { records, problems } = await samples.read({ [name]: bytes }, {
    dateOrder: dice.pick([undefined, "day-first", "month-first"]),
    keepWhole: dice.chance(0.2),
    skipUndated: dice.chance(0.2),
    timeZone: dice.pick(["UTC", "Pacific/Apia", "America/St_Johns"]),
  });
  for (const { source, message } of problems) {
    assert.ok(source.startsWith(name), source);
    // The words for an error that no format meant to throw.
    assert.doesNotMatch(message, /^It could not be read/);
  }
  if (records.length > 0) await assertUsable(records);
  count(problems.length > 0 ? "refused" : "accepted");
};

export default fuzzImports;
