import assert from "node:assert/strict";
import { h } from "preact";
import { render } from "preact-render-to-string";
import { Markdown } from "@/lib/ui/Markdown.tsx";

const tagsIn = (text) =>
  [...render(h(Markdown, { text })).matchAll(/<(\w[^>]*)>/g)]
    .map(([, tag]) => tag).slice(1);

Deno.test("Markdown keeps prose formatting, with headings under the page's", () => {
  assert.deepEqual(
    tagsIn("# Title\n\n*one* **two**\n\n> three\n\n- four"),
    ["h3", "p", "em", "strong", "blockquote", "p", "ul", "li"],
  );
});

Deno.test("Markdown shows an address without its angle brackets", () => {
  const html = render(
    h(Markdown, { text: "Talk now: <https://help.test/a>." }),
  );
  assert.match(html, /<p>Talk now: https:\/\/help\.test\/a\.<\/p>/);
});

Deno.test("Markdown loads nothing and links nowhere", () => {
  for (
    const text of [
      "<script>alert(1)</script>",
      '<img src="/x" onerror="alert(1)">',
      "![a](/x.png)",
      "[a](javascript:alert(1)) [b](/account)",
      "<http://localhost/x>",
      "[a]: /x\n[a]",
      "| a |\n|--:|\n| b |",
    ]
  ) assert.deepEqual(tagsIn(text), ["p"], text);
});
