/** From the press of a format's button to the file, for books of two sizes. */
import { run } from "@/tests/browser/history_support.ts";
import {
  downloaded,
  press,
  signInWith,
} from "@/tests/browser/reading_support.ts";
import { openSite } from "@/tests/support/desk.ts";
import { storeRecords, UNLIMITED } from "@/tests/support/records.ts";
import { printHeading, printRow, wallTime } from "./measure.ts";

const [CHAPTERS, RECORDS_EACH, WORDS_EACH] = [10, 20, 1000];
const WORDS = (await Deno.readTextFile("lib/codec/english_1.txt"))
  .match(/[a-z']+/gi);

/** Paragraphs of 50 words, each with one in italics. */
function prose(seed) {
  return Array.from({ length: WORDS_EACH }, (_, i) => {
    const word = WORDS[(seed * 7919 + i * (seed + 1)) % WORDS.length];
    return i % 50 === 49 ? `*${word}*.\n` : `${word} `;
  }).join("");
}

export async function benchManuscripts() {
  await using site = await openSite({ app: { env: UNLIMITED } });
  const [client] = await signInWith(site, []);
  for (let chapter = 0; chapter < CHAPTERS; chapter++) {
    const id = `c${chapter}`;
    const records = Array.from(
      { length: RECORDS_EACH },
      (_, i) =>
        run(
          i ? `${id}-${i}` : id,
          "2026-03-01",
          prose(chapter * RECORDS_EACH + i),
          i ? { piece_id: id } : {},
        ),
    );
    await storeRecords(client, records);
    await client.put(`/api/pieces/${id}`, { title: id });
  }
  const { page, url } = site.desk;
  await page.goto(`${url}/pieces`);
  await site.desk.settled();
  await page.getByText("Make a book").click();
  printHeading("A book of", "Word", "EPUB", "Markdown");
  for (const chapters of [CHAPTERS / 2, CHAPTERS]) {
    for (let i = 0; i < chapters; i++) {
      await page.getByRole("checkbox", { name: `c${i}` }).check();
    }
    if (chapters < CHAPTERS) await press(page, "Download");
    const times = [];
    for (const format of ["Word", "EPUB", "Markdown"]) {
      const ms = await wallTime(() => downloaded(page, format));
      times.push(`${(ms / 1000).toFixed(2)} s`);
    }
    const words = (chapters * RECORDS_EACH * WORDS_EACH).toLocaleString("en");
    printRow(`${words} words`, ...times);
  }
}
