/** The manual: the files of `docs/`, as the build read them. */
import texts from "@/_fresh/texts.ts";
import { manualUrl, type RenderedPage, renderPage } from "./render.ts";

interface Link {
  title: string;
  url: string;
}

/** One of the four manuals. Each has its own reader, and lists only its own pages. */
interface Part extends Link {
  pages: Link[];
}

export interface ManualPage extends RenderedPage {
  url: string;
  part: Part;
}

export const INDEX = "README";
const PART_INDEXES = [INDEX, "connecting", "running", "changing"];

const rendered = new Map<string, ManualPage>();

export function pageSource(name: string): string | undefined {
  return texts[`docs/${name}.md`];
}

export function manualPage(name: string): ManualPage | undefined {
  const source = pageSource(name);
  if (source !== undefined && !rendered.has(name)) {
    const url = manualUrl(`${name}.md`)!;
    const lists = (part: Part): boolean =>
      [part, ...part.pages].some((link) => link.url === url);
    const part = PART_INDEXES.map(readPart).find(lists) ?? readPart(INDEX);
    rendered.set(name, { ...renderPage(source), url, part });
  }
  return rendered.get(name);
}

/** A part's index is the one list of its pages: an item a page. */
function readPart(index: string): Part {
  const source = pageSource(index)!;
  return {
    title: source.match(/^# (.+)/)![1],
    url: manualUrl(`${index}.md`)!,
    pages: [...source.matchAll(/^- \[(.+?)\]\(([\w-]+\.md)\)/gm)]
      .map(([, title, href]) => ({ title, url: manualUrl(href)! })),
  };
}
