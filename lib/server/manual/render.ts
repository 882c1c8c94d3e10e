/** Turns a page of `docs/` into HTML that keeps its links and obeys the CSP. */
import MarkdownIt from "markdown-it";

export interface Section {
  id: string;
  title: string;
}

export interface RenderedPage {
  title: string;
  /** The second-level headings. */
  sections: Section[];
  html: string;
}

const markdown = new MarkdownIt({ html: false });
type Token = ReturnType<typeof markdown.parse>[number];

/** A table with a longer cell is prose: on a phone its rows become blocks. */
const WORDY_CELL_LENGTH = 40;

const { rules } = markdown.renderer;
const { escapeHtml } = markdown.utils;

// What scrolls sideways must be reachable from the keyboard.
rules.table_open = (tokens, i, options, _env, renderer) =>
  `<div class="table" tabindex="0">${renderer.renderToken(tokens, i, options)}`;
rules.table_close = () => "</table></div>\n";
rules.fence = rules.code_block = (tokens, i) =>
  `<pre tabindex="0"><code>${escapeHtml(tokens[i].content)}</code></pre>\n`;

export function renderPage(text: string): RenderedPage {
  const tokens = markdown.parse(text, {});
  const headings = nameHeadings(tokens);
  tokens.forEach((token, i) => {
    if (token.type === "table_open") labelCells(tokens, i);
    if (token.type === "list_item_open") markTask(token, tokens[i + 2]);
    if (token.children) relink(token.children);
  });
  return {
    title: headings[0]?.title ?? "Manual",
    sections: headings.filter(({ tag }) => tag === "h2")
      .map(({ id, title }) => ({ id, title })),
    html: markdown.renderer.render(tokens, markdown.options, {}),
  };
}

/** Where a link in `docs/` leads on the site. Other project files have no page. */
export function manualUrl(href: string): string | undefined {
  if (/^([a-z]+:|#|\/)/i.test(href)) return href;
  const { pathname, hash } = new URL(href, "file:///manual/");
  if (!pathname.startsWith("/manual/")) return undefined;
  return pathname.replace(/(\/README)?\.md$/, "") + hash;
}

function plainText(inline: Token): string {
  return (inline.children ?? []).map((child) => child.content).join("");
}

/** Gives headings GitHub's ids, so that one link works here and there. */
function nameHeadings(tokens: Token[]): (Section & { tag: string })[] {
  const uses = new Map<string, number>();
  return tokens.flatMap((token, i) => {
    if (token.type !== "heading_open") return [];
    const title = plainText(tokens[i + 1]);
    const slug = title.toLowerCase().replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-");
    const earlier = uses.get(slug) ?? 0;
    uses.set(slug, earlier + 1);
    const id = earlier ? `${slug}-${earlier}` : slug;
    token.attrSet("id", id);
    return [{ id, title, tag: token.tag }];
  });
}

function labelCells(tokens: Token[], table: number): void {
  const labels: string[] = [];
  let cells = 0;
  for (let i = table; tokens[i].type !== "table_close"; i++) {
    const cell = tokens[i];
    if (cell.type !== "th_open" && cell.type !== "td_open") continue;
    const text = plainText(tokens[i + 1]);
    // Alignment arrives as a style attribute, which the CSP forbids.
    const alignment = String(cell.attrGet("style") ?? "").split(":")[1];
    cell.attrs = alignment ? [["class", alignment]] : [];
    if (cell.type === "th_open") {
      labels.push(text);
      // An empty corner heads nothing.
      if (!text) cell.tag = tokens[i + 2].tag = "td";
    } else {
      cell.attrSet("data-label", labels[cells++ % labels.length]);
    }
    if (text.length > WORDY_CELL_LENGTH) {
      tokens[table].attrSet("class", "wordy");
    }
  }
}

function markTask(item: Token, inline: Token | undefined): void {
  const first = inline?.children?.[0];
  if (!first?.content.startsWith("[ ] ")) return;
  first.content = first.content.slice("[ ] ".length);
  item.attrSet("class", "task");
}

function relink(children: Token[]): void {
  let isUnlinked = false;
  for (const token of children) {
    if (token.type === "image") {
      token.attrSet("src", manualUrl(String(token.attrGet("src"))) ?? "");
    } else if (token.type === "link_open") {
      const url = manualUrl(String(token.attrGet("href")));
      if (url) token.attrSet("href", url);
      token.hidden = isUnlinked = !url;
    } else if (token.type === "link_close") {
      token.hidden = isUnlinked;
    }
  }
}
