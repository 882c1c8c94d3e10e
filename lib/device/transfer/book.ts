/** Makes a book from the replica, and hands it to the browser. Import it late. */
import { type Book, type Chapter, sectionOf } from "@/lib/manuscript/book.ts";
import { joinRuns, paragraphsOf } from "@/lib/manuscript/text.ts";
import { longMonth } from "@/lib/record/months.ts";
import { createBreather } from "@/lib/transfer/breather.ts";
import { nameStem } from "@/lib/transfer/markdown_file.ts";
import { readersReplica } from "../replica/authors.ts";
import { readPiece } from "../replica/queries/pieces.ts";
import { type Readable, recordsOfDays } from "../replica/queries/records.ts";
import { hasEverything } from "../replica/queries/whereabouts.ts";
import { isLocked, preferences } from "../replica/signals.ts";
import { download } from "./download.ts";

/** The chapters, in order: the ids of pieces, or months of the diary. */
export interface Contents {
  title: string;
  chapters: string[];
  isDiary?: boolean;
}

interface ChapterRead extends Chapter {
  records: Readable[];
  isPartial: boolean;
}

const FORMATS = {
  docx: {
    type:
      "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    load: async () => (await import("@/lib/manuscript/docx.ts")).writeDocx,
  },
  epub: {
    type: "application/epub+zip",
    load: async () => (await import("@/lib/manuscript/epub.ts")).writeEpub,
  },
  md: {
    type: "text/markdown;charset=utf-8",
    load: async () =>
      (await import("@/lib/manuscript/markdown.ts")).writeMarkdown,
  },
};

export type BookFormat = keyof typeof FORMATS;

const LETTER_PAPER = /-(US|CA|MX|PH)$/;

/** Resolves to false if records are missing from it, as its name then says too. */
export async function downloadBook(
  { title, chapters: wanted, isDiary }: Contents,
  format: BookFormat,
  onProgress: (share: number) => void,
): Promise<boolean> {
  const [replica, wasLocked] = [readersReplica.value, isLocked.value];
  const write = await FORMATS[format].load();
  const giveWay = createBreather();
  const read: ChapterRead[] = [];
  for (const id of wanted) {
    read.push(await (isDiary ? readMonth(id) : readChapter(id, read.length)));
    // Writing the file is the last step.
    onProgress(read.length / (wanted.length + 1));
    await giveWay();
  }
  if (readersReplica.value !== replica || isLocked.value !== wasLocked) {
    throw new Error(
      "This browser was locked or signed out. Nothing was saved.",
    );
  }
  const chapters = read.filter(({ records }) => records.length > 0);
  if (chapters.length === 0) {
    throw new Error("It has no record that can be read on this device.");
  }
  const records = chapters.flatMap((chapter) => chapter.records);
  const book: Book = {
    title,
    contact: paragraphsOf(preferences.value.contact ?? "").map((p) => p.typed),
    chapters: wanted.length > 1
      ? chapters
      : [{ sections: chapters[0].sections }],
    words: records.reduce((sum, record) => sum + record.word_count, 0),
    isDiary,
    isLetter: LETTER_PAPER.test(navigator.language),
  };
  const isWhole = hasEverything(replica) && !read.some((one) => one.isPartial);
  // The day and the count give each draft a name of its own.
  const day = records.map((record) => record.day).sort().at(-1);
  const name = [day, nameStem(title), `${book.words}-words`];
  download(
    `${name.filter(Boolean).join("-")}${
      isWhole ? "" : "-incomplete"
    }.${format}`,
    new Blob([write(book) as BlobPart], { type: FORMATS[format].type }),
  );
  return isWhole;
}

async function readChapter(id: string, index: number): Promise<ChapterRead> {
  const piece = await readPiece(id);
  const records = piece?.parts ?? [];
  return {
    heading: piece?.title ?? `Chapter ${index + 1}`,
    sections: [sectionOf(joinRuns(records.map(({ text }) => text)).join("\n"))],
    records,
    isPartial: records.length !== piece?.records,
  };
}

async function readMonth(month: string): Promise<ChapterRead> {
  const { records, isPartial } = await recordsOfDays(
    `${month}-01`,
    `${month}-31`,
  );
  const dates = new Intl.DateTimeFormat("en-GB", {
    dateStyle: "full",
    timeZone: "UTC",
  });
  const sections = records.toReversed()
    .sort((a, b) => a.day.localeCompare(b.day))
    .map(({ day, title, text }) =>
      sectionOf(text, dates.format(new Date(day)) + (title ? `: ${title}` : ""))
    );
  return { heading: longMonth(month), sections, records, isPartial };
}
