/**
 * A Word file in standard manuscript format: 12-point Times, double-spaced, with
 * one-inch margins. Lengths are in twentieths of a point, 1,440 to the inch.
 *
 * @module
 */
import { zipSync } from "fflate";
import { type Book, mainLanguage, plainParagraph } from "./book.ts";
import { escapeXml, xmlFiles, xmlLine } from "./html.ts";
import { isAsterisks, oneLine, type Paragraph } from "./text.ts";

const SCHEMAS = "http://schemas.openxmlformats.org";
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const NAMESPACES =
  `xmlns:w="${SCHEMAS}/wordprocessingml/2006/main" xmlns:r="${RELATIONS}"`;
const WORD_TYPE =
  "application/vnd.openxmlformats-officedocument.wordprocessingml";
const INCH = 1440;
const CENTRED = '<w:jc w:val="center"/>';
/** Word wants right-to-left words in runs of their own, marked as such. */
const RIGHT_TO_LEFT_WORDS =
  /([\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc][^\p{sc=Latn}\p{sc=Han}\p{sc=Cyrl}\p{sc=Grek}]*)/u;

export function writeDocx(book: Book): Uint8Array {
  const { language } = mainLanguage(book);
  const parts = {
    document: `<w:document ${NAMESPACES}><w:body>${bodyOf(book)}${
      pageOf(book)
    }</w:body></w:document>`,
    styles: stylesOf(book, language),
    header: `<w:hdr ${NAMESPACES}>${headerOf(book)}</w:hdr>`,
    // Without this, Word opens the file in compatibility mode.
    settings:
      `<w:settings ${NAMESPACES}><w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat></w:settings>`,
  };
  const names = Object.keys(parts);
  const types = names.map((name) =>
    `<Override PartName="/word/${name}.xml" ContentType="${WORD_TYPE}.${
      name === "document" ? "document.main" : name
    }+xml"/>`
  );
  return zipSync(xmlFiles({
    "[Content_Types].xml":
      `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>${
        types.join("")
      }</Types>`,
    "_rels/.rels": relations([["officeDocument", "word/document.xml"]]),
    "word/_rels/document.xml.rels": relations(
      names.slice(1).map((name) => [name, `${name}.xml`]),
    ),
    ...Object.fromEntries(
      Object.entries(parts).map(([name, xml]) => [`word/${name}.xml`, xml]),
    ),
  }));
}

function relations(targets: string[][]): string {
  const each = targets.map(([type, path]) =>
    `<Relationship Id="${type}" Type="${RELATIONS}/${type}" Target="${path}"/>`
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${
    each.join("")
  }</Relationships>`;
}

/** Editors expect a round figure, and a rounder one the longer the work is. */
function roughLength(words: number): string {
  const step = words < 100
    ? 1
    : words < 17_500
    ? 100
    : words < 40_000
    ? 500
    : 1000;
  const rounded = (Math.round(words / step) * step).toLocaleString("en");
  return `about ${rounded} words`;
}

function bodyOf(book: Book): string {
  const [author, ...address] = book.contact;
  const line = (style: string, text?: string): string =>
    text ? paragraphXml(style, plainParagraph(oneLine(text))) : "";
  const contact =
    `<w:p><w:pPr><w:pStyle w:val="Contact"/></w:pPr>${
      runXml(xmlLine(author ?? ""))
    }<w:r><w:tab/></w:r>${runXml(roughLength(book.words))}</w:p>` +
    address.map((text) => line("Contact", text)).join("");
  const chapters = book.chapters.flatMap(({ heading, sections }) => [
    line("Heading1", heading),
    ...sections.flatMap(({ heading, paragraphs, language }) => [
      line("Heading2", heading),
      ...paragraphs.map((paragraph) =>
        paragraphXml(
          paragraph.isBreak ? "SceneBreak" : "BodyText",
          isAsterisks(paragraph) ? plainParagraph("#") : paragraph,
          language,
        )
      ),
    ]),
  ]);
  return (book.isDiary ? "" : contact) + line("Title", book.title) +
    line("Byline", author && `by ${author}`) + chapters.join("");
}

function paragraphXml(
  style: string,
  { spans, direction }: Paragraph,
  language = "",
): string {
  const runs = spans.flatMap(({ text, stars }) => {
    const emphasis = (stars > 1 ? "<w:b/><w:bCs/>" : "") +
      (stars % 2 ? "<w:i/><w:iCs/>" : "");
    // Splitting on a captured pattern leaves its matches at the odd places.
    return text.split(RIGHT_TO_LEFT_WORDS).map((words, i) => {
      const isRtl = i % 2 === 1 ||
        (direction === "rtl" && !/\p{L}/u.test(words));
      const format = emphasis + (isRtl ? "<w:rtl/>" : "") +
        languageXml(language);
      return words && runXml(escapeXml(words), format);
    });
  });
  return `<w:p><w:pPr><w:pStyle w:val="${style}"/>${
    direction === "rtl" ? "<w:bidi/>" : ""
  }</w:pPr>${runs.join("")}</w:p>`;
}

function runXml(xml: string, format = ""): string {
  return `<w:r><w:rPr>${format}</w:rPr><w:t xml:space="preserve">${xml}</w:t></w:r>`;
}

/** Word keeps three languages, each for its own kind of script. */
function languageXml(language: string): string {
  const script = /^(zh|ja|ko)$/.test(language)
    ? "eastAsia"
    : /^(ar|fa|he|ur|hi|bn|ta|th)$/.test(language)
    ? "bidi"
    : "val";
  return language && `<w:lang w:${script}="${language}"/>`;
}

/** Surname / title / page, on every page but the first. */
function headerOf({ title, contact: [author = ""] }: Book): string {
  const keywords = [...title.split(" ").slice(0, 4).join(" ")].slice(0, 40);
  const words = [author.split(" ").at(-1)!, keywords.join("")].map(xmlLine);
  return `<w:p><w:pPr><w:jc w:val="right"/></w:pPr>${
    runXml([...words.filter(Boolean), ""].join(" / "))
  }<w:fldSimple w:instr="PAGE">${runXml("2")}</w:fldSimple></w:p>`;
}

function paperOf({ isLetter }: Book): { width: number; height: number } {
  return isLetter
    ? { width: 8.5 * INCH, height: 11 * INCH }
    : { width: 11_906, height: 16_838 };
}

function pageOf(book: Book): string {
  const { width, height } = paperOf(book);
  const margins = ["top", "right", "bottom", "left"]
    .map((side) => `w:${side}="${INCH}"`).join(" ");
  return `<w:sectPr><w:headerReference w:type="default" r:id="header"/>
<w:pgSz w:w="${width}" w:h="${height}"/>
<w:pgMar ${margins} w:header="720" w:footer="720" w:gutter="0"/><w:titlePg/></w:sectPr>`;
}

function stylesOf(book: Book, language: string): string {
  const { isDiary } = book;
  const spacing = (before = 0, after = 0): string =>
    `<w:spacing w:before="${before}" w:after="${after}" w:line="${
      isDiary ? 300 : 480
    }" w:lineRule="auto"/>`;
  const style = (id: string, name: string, format: string, font = ""): string =>
    `<w:style w:type="paragraph" w:styleId="${id}"><w:name w:val="${name}"/><w:qFormat/><w:pPr>${format}</w:pPr><w:rPr>${font}</w:rPr></w:style>`;
  const large = isDiary ? '<w:sz w:val="36"/><w:szCs w:val="36"/>' : "";
  const drop = isDiary ? 0 : 2 * INCH;
  const hasTitlePage = Boolean(book.chapters[0].heading);
  const times = ["ascii", "hAnsi", "cs"]
    .map((script) => `w:${script}="Times New Roman"`).join(" ");
  return `<w:styles ${NAMESPACES}><w:docDefaults><w:rPrDefault><w:rPr>
<w:rFonts ${times}/><w:sz w:val="24"/><w:szCs w:val="24"/>${
    languageXml(language)
  }
</w:rPr></w:rPrDefault><w:pPrDefault><w:pPr><w:widowControl/></w:pPr></w:pPrDefault></w:docDefaults>${
    [
      style("BodyText", "Body Text", `${spacing()}<w:ind w:firstLine="720"/>`),
      style("SceneBreak", "Scene Break", `<w:keepNext/>${spacing()}${CENTRED}`),
      style(
        "Contact",
        "Contact",
        `<w:tabs><w:tab w:val="right" w:pos="${
          paperOf(book).width - 2 * INCH
        }"/></w:tabs>`,
      ),
      style(
        "Title",
        "Title",
        spacing(
          hasTitlePage ? 3 * INCH : 1.5 * drop,
          book.contact[0] ? 0 : 480,
        ) + CENTRED,
        large,
      ),
      style("Byline", "Byline", spacing(0, 480) + CENTRED),
      style(
        "Heading1",
        "heading 1",
        `<w:keepNext/><w:pageBreakBefore/>${
          spacing(drop, 480)
        }${CENTRED}<w:outlineLvl w:val="0"/>`,
        large,
      ),
      style(
        "Heading2",
        "heading 2",
        `<w:keepNext/>${spacing(360, 120)}<w:outlineLvl w:val="1"/>`,
        "<w:b/><w:bCs/>",
      ),
    ].join("")
  }</w:styles>`;
}
