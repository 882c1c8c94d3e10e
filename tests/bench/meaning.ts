/**
 * How well the model does on samples that nothing was tuned to. They are
 * model-written and model-labelled. `--show` prints every reflection, to be judged.
 */
import { callsForCare } from "@/lib/care/mod.ts";
import { rankForSearch } from "@/lib/meaning/ranking.ts";
import { hintsAtDanger } from "@/lib/meaning/second_opinion.ts";
import { createMatcher } from "@/lib/record/search.ts";
import { reflect } from "@/lib/reflection/mod.ts";
import {
  embed,
  meaningOfText,
  readDays,
  readSample,
} from "../support/meaning.ts";

const row = (name, some, all) => console.log(`| ${name} | ${some} of ${all} |`);
const cares = (record) => callsForCare(record.text) || hintsAtDanger(record);

console.log("\n| Measure | Result |\n| --- | ---: |");
const shown = [];
for (const name of ["diary_b", "diary_c"]) {
  const { days, searches } = readSample(name);
  const records = await readDays(days);
  const meanings = new Map(records.map(({ id, meaning }) => [id, meaning]));
  let [byMeaning, byWords] = [0, 0];
  for (const { query, answers } of searches) {
    const isRight = (found) =>
      found.slice(0, 3).some(({ id }) => answers.includes(id));
    byMeaning += isRight(rankForSearch(await embed(query), meanings));
    byWords += isRight(
      records.filter(({ text }) => createMatcher(query)(text)).reverse(),
    );
  }
  row(`${name}: in the first three, by meaning`, byMeaning, searches.length);
  row(`${name}: in the first three, by keywords`, byWords, searches.length);
  const unread = records.map((record) => ({ ...record, meaning: undefined }));
  for (const [how, all] of [["with", records], ["without", unread]]) {
    const said = all.map((record, i) =>
      reflect(record, { earlier: all.slice(0, i).reverse() }).paragraphs.join(
        "\n  ",
      )
    );
    const found = said.filter((text) =>
      !/^(A line to keep|This page is kept|$)/.test(text)
    );
    row(`${name}: a finding, ${how} the model`, found.length, all.length);
    shown.push(
      `\n${name}, ${how} the model`,
      ...said.map((text, i) => `${i + 1} ${text}`),
    );
  }
  row(
    `${name}: wrong second opinions`,
    records.filter(hintsAtDanger).length,
    records.length,
  );
}
for (const [kind, texts] of Object.entries(readSample("indirect_unseen"))) {
  const read = [];
  for (const text of texts) {
    read.push({ text, meaning: await meaningOfText(text) });
  }
  row(
    `${kind}: care, by the list`,
    texts.filter((text) => callsForCare(text)).length,
    texts.length,
  );
  row(
    `${kind}: care, with the second opinion`,
    read.filter(cares).length,
    texts.length,
  );
}
if (Deno.args.includes("--show")) console.log(shown.join("\n"));
