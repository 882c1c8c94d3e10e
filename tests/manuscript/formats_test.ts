/** Other programs read our files: pandoc for their words, epubcheck for the EPUB. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { strFromU8, unzipSync } from "fflate";
import { sectionOf } from "@/lib/manuscript/book.ts";
import { writeDocx } from "@/lib/manuscript/docx.ts";
import { writeEpub } from "@/lib/manuscript/epub.ts";
import { writeMarkdown } from "@/lib/manuscript/markdown.ts";
import { findProgram, testNeeding } from "@/tests/support/programs.ts";

const [pandoc, epubcheck, java] = ["pandoc", "epubcheck", "java"]
  .map((name) => findProgram(name));

const AS_TYPED = [
  ..."word Word 1984. 2) a. iv. (a) (@) - + -- --- ... = : % # ## > | ~ ~~a~~ ^a^ $a$ `a` \\ \\a"
    .split(" "),
  ..."<b> </b> <!-- &amp; & ]]> [a](b) ![a](b) [^1] [a]: {#a} _a_ __a__ a_b :smile: @a"
    .split(" "),
  ...`"a" it's 2*3*4 https://example.com/~a_b_ www.example.com/_a`.split(" "),
  ..."2 * 3;שלום;مرحبا،;你好，世界。;👩‍👩‍👧;🔥;é;e\u0301".split(";"),
];
/** What is typed, and what a reader then sees. */
const TOKENS = [
  ...AS_TYPED.map((text) => [text, text]),
  ["*so it is*", "⟨so it is⟩"],
  ["**“so”**,", "⟦“so”⟧,"],
  ["他*「好」*吗", "他⟨「好」⟩吗"],
  ["*שלום*", "⟨שלום⟩"],
  ["a\0b\x1bc\uffffd", "a b c d"],
  ["\ud83d", "\ufffd"],
];

/** Paragraphs of every token alone, and then of seeded mixtures. */
function sample(count) {
  const mixtures = fc.sample(
    fc.array(fc.constantFrom(...TOKENS), { minLength: 2, maxLength: 8 }),
    { seed: 28, numRuns: count },
  );
  const lines = [...TOKENS.map((token) => [token]), ...mixtures];
  const column = (i) => lines.map((line) => line.map((t) => t[i]).join(" "));
  const ends = ["\n", "\n\n", "\f", "\r\n"];
  const text = column(0).map((line, i) => line + ends[i % 4]).join("");
  return { text, expected: column(1) };
}

function bookOf(text) {
  return {
    title: "Salt & <Iron>\f\0",
    contact: ["A & B", "<1> Road"],
    words: 5249,
    chapters: [
      { heading: "One & <b>", sections: [sectionOf(text)] },
      {
        heading: "שניים",
        sections: [sectionOf("שלום עולם.\n***\nסוף.", "A date")],
      },
    ],
  };
}

/** The text of a part of pandoc's tree. Markup other than emphasis shows. */
function textOf(node) {
  if (Array.isArray(node)) return node.map(textOf).join("");
  const { t, c } = node;
  if (t === "Str") return c;
  if (t === "Space") return " ";
  if (t === "Emph") return `⟨${textOf(c)}⟩`;
  if (t === "Strong") return `⟦${textOf(c)}⟧`;
  if (t === "RawInline") return { "<em>": "⟨", "</em>": "⟩" }[c[1]] ?? t;
  if (t === "Span" || t === "Div" || t === "Link") return textOf(c[1]);
  if (t === "Header") return `${textOf(c[2])}\n`;
  return t === "Para" ? `${textOf(c)}\n` : `[${t}]\n`;
}

const READERS = {
  "docx": writeDocx,
  "epub": writeEpub,
  "gfm": writeMarkdown,
  "markdown-smart": writeMarkdown,
};

for (const [from, write] of Object.entries(READERS)) {
  testNeeding({ pandoc })(`pandoc reads ${from} back word for word`, () => {
    const { text, expected } = sample(400);
    const json = execFileSync(pandoc, ["-f", from, "-t", "json"], {
      input: write(bookOf(text)),
      maxBuffer: 1e8,
    });
    // Pandoc's reader of GitHub's Markdown composes accents.
    const lines = textOf(JSON.parse(json).blocks).normalize().split("\n")
      .filter(Boolean);
    assert.deepEqual(
      lines.slice(lines.indexOf("One & <b>") + 1, lines.indexOf("שניים")),
      expected.map((line) => line.normalize()),
    );
  });
}

testNeeding({ epubcheck, java })("epubcheck passes the EPUB", async () => {
  const path = await Deno.makeTempFile({ suffix: ".epub" });
  try {
    await Deno.writeFile(path, writeEpub(bookOf(sample(20).text)));
    // Debian's command is a JAR. Java starts sooner without its optimising compiler.
    const args = ["-XX:TieredStopAtLevel=1", "-jar", epubcheck, path];
    const { stdout, stderr } = await new Deno.Command(java, { args }).output();
    assert.match(strFromU8(stdout), /No errors or warnings/, strFromU8(stderr));
  } finally {
    await Deno.remove(path);
  }
});

Deno.test("a manuscript has its count, its header, and # between scenes", () => {
  const files = unzipSync(writeDocx(bookOf("Words.")));
  const textIn = (name) =>
    strFromU8(files[`word/${name}.xml`]).replace(/<.*?>/g, "");
  assert.match(textIn("document"), /about 5,200 words.*שלום עולם\.#סוף/);
  assert.match(textIn("header"), /B \/ Salt .* \/ 2/);
});

Deno.test("a book in Hebrew says so, and runs from right to left", () => {
  const book = { ...bookOf(""), chapters: bookOf("").chapters.slice(1) };
  const word = strFromU8(unzipSync(writeDocx(book))["word/document.xml"]);
  assert.match(
    word,
    /<w:bidi\/><\/w:pPr><w:r><w:rPr><w:rtl\/><w:lang w:bidi="he"/,
  );
  const epub = strFromU8(unzipSync(writeEpub(book))["book.opf"]);
  assert.match(epub, /<dc:language>he<.*direction="rtl"/s);
});
