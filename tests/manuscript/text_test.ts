import assert from "node:assert/strict";
import { sectionOf } from "@/lib/manuscript/book.ts";
import { paragraphsHtml } from "@/lib/manuscript/html.ts";
import { writeMarkdown } from "@/lib/manuscript/markdown.ts";
import { joinRuns, paragraphsOf } from "@/lib/manuscript/text.ts";

const linesOf = (...runs) =>
  paragraphsOf(joinRuns(runs).join("\n")).map(({ typed }) => typed);
const marked = (line) =>
  paragraphsHtml(paragraphsOf(line)).replace(/^<p.*?>|<\/p>$/g, "");

Deno.test("each Enter is a paragraph, however it is spelled", () => {
  assert.deepEqual(linesOf("a\nb\r\n\n\n  c\fd\u2028e\n"), [..."abcde"]);
});

Deno.test("a sentence that a run left unfinished joins the next run", () => {
  const joined = [
    ["her mouth she", "found that", "her mouth she found that"],
    ["she saw ", "Maria.", "she saw Maria."],
    ["It was late", ", and cold.", "It was late, and cold."],
    ["“Why?”", "she asked.", "“Why?” she asked."],
    ["I met Mr.", "Hale.", "I met Mr. Hale."],
    ["她张开嘴，", "发现", "她张开嘴，发现"],
  ];
  for (const [a, b, line] of joined) assert.deepEqual(linesOf(a, b), [line]);
  for (
    const end of [
      "So did I.",
      "“Wait—”",
      "And yet…",
      "好。",
      "* * *",
      "Title\n",
    ]
  ) {
    assert.deepEqual(linesOf(end, "Next"), [end.trim(), "Next"]);
  }
  assert.deepEqual(joinRuns(["A.\nb", "c", "d.\nE", "f."]), [
    "A.\nb c d.",
    "",
    "\nE f.",
    "",
  ]);
});

Deno.test("asterisks are emphasis only where they hug whole words", () => {
  assert.equal(
    marked("*No*, **not *** so** ***that one***. 他说*你好*吗"),
    "<em>No</em>, **not *** so** <strong><em>that one</em></strong>. 他说<em>你好</em>吗",
  );
  for (
    const line of [
      "2 * 3 * 4",
      "2*3*4",
      "f*ck*ng",
      "(*) or (*)",
      "*-*",
      "*open",
      "/* a */",
      "_a_",
    ]
  ) {
    assert.equal(marked(line), line);
  }
});

Deno.test("Markdown escapes only what a reader would take for markup", () => {
  const text = "1984.\n2 * 3, a_b & <b>\n---\n***\n*So* it is: 5 - 4.";
  assert.equal(
    writeMarkdown({
      title: "A [door]\n# ajar",
      chapters: [{ sections: [sectionOf(text)] }],
    }),
    "# A \\[door\\] \\# ajar\n\n1984\\.\n\n2 \\* 3, a_b & \\<b>\n\n\\-\\-\\-\n\n* * *\n\n*So* it is: 5 - 4.\n",
  );
});
