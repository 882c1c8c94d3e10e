import MarkdownIt from "markdown-it";
import type { JSX } from "preact";
import { languageOf } from "@/lib/record/language.ts";

// A model can be talked into writing anything, so its text may load nothing
// and lead nowhere: raw HTML, images and links all stay text. Tables go too,
// since they are aligned with style attributes, which the CSP forbids.
const renderer = new MarkdownIt({ html: false })
  .disable(["image", "link", "reference", "table"]);

// An address in angle brackets loses the brackets, and stays text too.
renderer.renderer.rules.link_open = () => "";
renderer.renderer.rules.link_close = () => "";

// The page owns its outline, so every heading sits below the page's own.
renderer.renderer.rules.heading_open = () => "<h3>";
renderer.renderer.rules.heading_close = () => "</h3>\n";

/** Untrusted Markdown. In the browser, load this file with `import()`. */
export function Markdown({ text }: { text: string }): JSX.Element {
  const html = { __html: renderer.render(text) };
  return (
    <div
      class="markdown"
      dir="auto"
      lang={languageOf(text)}
      // deno-lint-ignore react-no-danger -- the renderer escapes all it is given.
      dangerouslySetInnerHTML={html}
    />
  );
}
