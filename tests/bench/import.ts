/** The time and memory of importing ten years of entries, and a hundred. */
import { Buffer } from "node:buffer";
import { generatedProse } from "@/tests/support/samples.ts";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";
import { zipOf } from "../transfer/samples.ts";
import { costOf } from "./command_cost.ts";
import { printHeading, printRow } from "./measure.ts";

const PROSE = generatedProse(200_000);
const FORMS = {
  "jrnl.txt": (entries) =>
    Buffer.from(
      entries.map(([day, text]) => `[${day} 09:00] Title\n${text}\n\n`).join(
        "",
      ),
    ),
  "markdown.zip": (entries) =>
    zipOf(
      Object.fromEntries(entries.map(([day, text]) => [`${day}.md`, text])),
    ),
};

/** About 300 words. The curly quote makes a string take two bytes a letter. */
function entryOf(index) {
  const day = new Date(Date.UTC(2025, 0, -index)).toISOString().slice(0, 10);
  const start = index * 97 % 190_000;
  return [day, `It’s ${PROSE.slice(start, start + 1600)}`];
}

printHeading("File", "Entries", "CPU time", "Memory");
for (const [name, write] of Object.entries(FORMS)) {
  for (const length of [3650, 36_500]) {
    using folder = temporaryFolder();
    const path = `${folder.path}/${name}`;
    await Deno.writeFile(
      path,
      write(Array.from({ length }, (_, i) => entryOf(i))),
    );
    const { cpuSeconds, peakMb } = await costOf(
      `${folder.path}/db`,
      ...["import", path, "--user", "writer@example.com", "--create"],
    );
    printRow(name, length, `${cpuSeconds.toFixed(1)} s`, `${peakMb} MB`);
  }
}
