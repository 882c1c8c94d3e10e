/** What a download holds: a piece, several as chapters, or a stretch of the diary. */
import { languageOf } from "@/lib/record/language.ts";
import { directionOf, type Paragraph, paragraphsOf } from "./text.ts";

export interface Section {
  /** A diary's date. */
  heading?: string;
  paragraphs: Paragraph[];
  /** A BCP 47 tag, or empty if it is not known. */
  language: string;
}

export interface Chapter {
  /** The only chapter of a book needs none. */
  heading?: string;
  sections: Section[];
}

export interface Book {
  title: string;
  /** The author's name, then any lines of their address. It may be empty. */
  contact: string[];
  chapters: Chapter[];
  words: number;
  /** A diary is set to be read, and not as a manuscript to be marked. */
  isDiary?: boolean;
  /** American letter paper, and not A4. */
  isLetter?: boolean;
}

export function sectionOf(text: string, heading?: string): Section {
  return {
    heading,
    paragraphs: paragraphsOf(text),
    language: languageOf(text),
  };
}

/** The language and the direction that most of the book is in. */
export function mainLanguage(
  { chapters }: Pick<Book, "chapters">,
): { language: string; direction: "ltr" | "rtl" } {
  const sections = chapters.flatMap((chapter) => chapter.sections);
  const known = sections.filter(({ language }) => language);
  const [commonest = []] = [...Map.groupBy(known, (s) => s.language).values()]
    .map((group) => group.flatMap((s) => s.paragraphs.map(() => s.language)))
    .sort((a, b) => b.length - a.length);
  const { ltr = [], rtl = [] } = Object.groupBy(
    sections.flatMap(({ paragraphs }) => paragraphs),
    ({ direction }) => direction ?? "none",
  );
  return {
    language: commonest[0] ?? "",
    direction: rtl.length > ltr.length ? "rtl" : "ltr",
  };
}

/** A title or a heading, in which an asterisk is only an asterisk. */
export function plainParagraph(typed: string): Paragraph {
  const spans = [{ text: typed, stars: 0 }];
  return { typed, spans, isBreak: false, direction: directionOf(typed) };
}
