/** An EPUB 3 book: a title page, a file for each chapter, and their contents. */
import { strToU8, zipSync } from "fflate";
import { randomId } from "@/lib/record/random_id.ts";
import { type Book, mainLanguage } from "./book.ts";
import { sectionHtml, xmlFiles, xmlLine } from "./html.ts";

const STYLE = `h1, header { margin: 3em 0 1.5em; text-align: center; }
h1, h2 { font-weight: normal; page-break-after: avoid; }
h2 { margin: 2em 0 0.5em; font-size: 1.1em; }
p { margin: 0; }
p + p { text-indent: 1.5em; }
.scene-break { margin: 1em 0; text-align: center; }
.scene-break, .scene-break + p { text-indent: 0; }
`;

const CONTAINER =
  `<container version="1.0" xmlns="urn:oasis:names:tc:opendocument:xmlns:container">
<rootfiles><rootfile full-path="book.opf" media-type="application/oebps-package+xml"/></rootfiles>
</container>`;

export function writeEpub(book: Book): Uint8Array {
  const main = mainLanguage(book);
  const language = main.language || "und";
  const title = xmlLine(book.title) || "Untitled";
  const author = xmlLine(book.contact[0] ?? "");
  const page = (body: string): string =>
    `<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml" xmlns:epub="http://www.idpf.org/2007/ops" lang="${language}" xml:lang="${language}" dir="${main.direction}">
<head><title>${title}</title><link rel="stylesheet" href="style.css"/></head>
<body>${body}</body></html>`;

  const titleBlock = `<header><h1 dir="auto">${title}</h1>${
    author && `<p dir="auto">${author}</p>`
  }</header>`;
  const chapters = book.chapters.map(({ heading, sections }, i) => ({
    id: `chapter-${i + 1}`,
    label: xmlLine(heading ?? "") || title,
    body: (heading ? `<h1 dir="auto">${xmlLine(heading)}</h1>` : titleBlock) +
      sections.map((section) => sectionHtml(section)).join(""),
  }));
  const pages = book.chapters[0].heading
    ? [{ id: "title", label: title, body: titleBlock }, ...chapters]
    : chapters;
  const each = (markup: (one: typeof pages[number]) => string): string =>
    pages.map(markup).join("\n");

  const files = {
    "META-INF/container.xml": CONTAINER,
    "book.opf":
      `<package xmlns="http://www.idpf.org/2007/opf" version="3.0" unique-identifier="id">
<metadata xmlns:dc="http://purl.org/dc/elements/1.1/">
<dc:identifier id="id">urn:firewriter:${randomId()}</dc:identifier>
<dc:title>${title}</dc:title>${author && `<dc:creator>${author}</dc:creator>`}
<dc:language>${language}</dc:language>
<meta property="dcterms:modified">${
        new Date().toISOString().slice(0, 19)
      }Z</meta>
</metadata>
<manifest>
<item id="style" href="style.css" media-type="text/css"/>
<item id="contents" href="contents.xhtml" media-type="application/xhtml+xml" properties="nav"/>
${
        each(({ id }) =>
          `<item id="${id}" href="${id}.xhtml" media-type="application/xhtml+xml"/>`
        )
      }
</manifest>
<spine page-progression-direction="${main.direction}">
${each(({ id }) => `<itemref idref="${id}"/>`)}
</spine></package>`,
    "contents.xhtml": page(
      `<nav epub:type="toc"><ol>${
        each(({ id, label }) => `<li><a href="${id}.xhtml">${label}</a></li>`)
      }</ol></nav>`,
    ),
    ...Object.fromEntries(pages.map((p) => [`${p.id}.xhtml`, page(p.body)])),
  };
  return zipSync({
    // A reader knows an EPUB by this file, which must be first and not compressed.
    mimetype: [strToU8("application/epub+zip"), { level: 0 }],
    "style.css": strToU8(STYLE),
    ...xmlFiles(files),
  });
}
