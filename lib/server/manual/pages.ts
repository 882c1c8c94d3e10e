/** The manual: the files of `docs/`, as the build read them. */
import texts from "@/_fresh/texts.ts";
import { manualUrl, type RenderedPage, renderPage } from "./render.ts";

interface Chapter {
  title: string;
  pages: { title: string; url: string }[];
}

export interface ManualPage extends RenderedPage {
  url: string;
  contents: Chapter[];
}

export const INDEX = "README";

const rendered = new Map<string, ManualPage>();

export function pageSource(name: string): string | undefined {
  return texts[`docs/${name}.md`];
}

export function manualPage(name: string): ManualPage | undefined {
  const source = pageSource(name);
  if (source !== undefined && !rendered.has(name)) {
    const url = manualUrl(`${name}.md`)!;
    rendered.set(name, { ...renderPage(source), url, contents: contents() });
  }
  return rendered.get(name);
}

/** The index is the one list of pages: a heading a chapter, an item a page. */
function contents(): Chapter[] {
  return pageSource(INDEX)!.split(/^## /m).slice(1).map((chapter) => ({
    title: chapter.split("\n")[0].trim(),
    pages: [...chapter.matchAll(/^- \[(.+?)\]\(([\w-]+\.md)\)/gm)]
      .map(([, title, href]) => ({ title, url: manualUrl(href)! })),
  })).filter(({ pages }) => pages.length > 0);
}
