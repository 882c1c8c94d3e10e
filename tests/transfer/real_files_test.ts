import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readImport } from "@/lib/transfer/import.ts";
import {
  DAY_ONE,
  entriesOf,
  FREEWRITE_NAME,
  HERE,
  MARKDOWN,
  NEW_750,
  OLD_750,
  read,
  withoutIds,
  zipOf,
} from "./samples.ts";

const CLEAN = {
  "old.txt": OLD_750,
  "new.txt": NEW_750,
  "journal.json": DAY_ONE,
  [FREEWRITE_NAME]: "\n\nA cliché, perhaps.",
  "dessert.md": MARKDOWN,
};

const WINDOWS_1252 = { "“": "\x93", "”": "\x94", "–": "\x96" };
const utf16 = (text) => Buffer.from(text, "utf16le");
const resaved = (change) =>
  Object.fromEntries(
    Object.entries(CLEAN).map(([n, text]) => [n, change(text)]),
  );
const renamed = (change) =>
  Object.fromEntries(
    Object.entries(CLEAN).map(([n, text]) => [change(n), text]),
  );

const VARIANTS = {
  "a BOM": resaved((text) => `\ufeff${text}`),
  "CRLF": resaved((text) => text.replaceAll("\n", "\r\n")),
  "CR": resaved((text) => text.replaceAll("\n", "\r")),
  "UTF-16LE": resaved((text) => utf16(`\ufeff${text}`)),
  "UTF-16BE": resaved((text) => utf16(`\ufeff${text}`).swap16()),
  "Windows-1252": resaved((text) =>
    Buffer.from(text.replace(/[“”–]/g, (c) => WINDOWS_1252[c]), "latin1")
  ),
  "blank lines at both ends": resaved((text) => `\n\n${text}\n\n`),
  "upper-case names": renamed((name) => name.toUpperCase()),
  "a ZIP with no extension": { download: zipOf(CLEAN, { level: 0 }) },
  "Windows paths": { "A.ZIP": zipOf(renamed((name) => `Diary\\${name}`)) },
  "nested folders and macOS's extras": {
    "a.zip": zipOf({
      ...renamed((name) => `Diary/2024/${name}`),
      ...renamed((name) => `__MACOSX/Diary/2024/._${name}`),
      "Diary/": "",
      "Diary/.DS_Store": "\0\0\0\x01Bud1",
      "Diary/.obsidian/app.json": "{}",
    }),
  },
};

for (const [name, files] of Object.entries(VARIANTS)) {
  Deno.test(`${name}: the same records as clean files give`, async () => {
    const { records, problems } = await read(files);
    assert.deepEqual(problems, []);
    assert.equal(records.length, 8);
    assert.deepEqual(
      withoutIds(records),
      withoutIds((await read(CLEAN)).records),
    );
  });
}

Deno.test("UTF-16 with no BOM is refused by name, until its encoding is given", async () => {
  const files = resaved(utf16);
  const { problems } = await read(files);
  assert.equal(problems.length, 5);
  assert.match(problems[0].message, /save it as UTF-8/);
  const { records } = await read(files, { encodingOf: () => "utf-16le" });
  assert.deepEqual(
    withoutIds(records),
    withoutIds((await read(CLEAN)).records),
  );
});

Deno.test("one bad entry is reported by name, and the rest go in", async () => {
  const { records, problems } = await read({
    "a.zip": zipOf({
      "journal.json": DAY_ONE.replace('"A1",', '"A1"'),
      "cut.json": DAY_ONE.slice(0, DAY_ONE.indexOf("Past")),
      "other.json": "[1, 2]",
      "fenced.json": `\`\`\`json\n${DAY_ONE}`,
      "old.txt": OLD_750.replace("2019-11-24", "soon"),
      "binary.txt": "\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0",
      "russian.txt": Buffer.from("cff0e8e2e5f22c20ece8f021", "hex"),
      "letter.docx": "PK",
      "inner.zip": zipOf({}),
    }),
    "broken.zip": zipOf(CLEAN).subarray(0, 500),
  });
  assert.deepEqual(records.map(({ day }) => day), [
    "2019-11-25",
    "2021-07-03",
    "2021-07-16",
    "2022-08-09",
  ]);
  assert.equal(records[3].text, "Привет, мир!");
  assert.deepEqual(problems.map((p) => `${p.source}: ${p.message}`), [
    "broken.zip: The ZIP is damaged or cut short. Download or make it again.",
    "a.zip/journal.json, entry 1: It is not valid JSON.",
    "a.zip/cut.json, entry 2: It is not valid JSON.",
    "a.zip/cut.json: The file is cut short, so entries may be missing.",
    "a.zip/other.json: It is data, and not the export of an app that can be imported.",
    'a.zip/fenced.json: It is not JSON: it starts with "```json\\n{\\n  …".',
    'a.zip/old.txt, entry 1: Its date, "soon", cannot be read. Write it as YYYY-MM-DD.',
    "a.zip/binary.txt: It is not a text file. If it is, save it as UTF-8.",
    "a.zip/letter.docx: It is not a Word file, or it is damaged or has a password.",
    "a.zip/inner.zip: It is a ZIP inside a ZIP. Import it by itself.",
  ]);
});

Deno.test("files with nothing in them say so", async () => {
  assert.deepEqual((await read({ "empty.md": " \n" })).problems, [
    { source: "empty.md", message: "No writing was found." },
  ]);
});

Deno.test("media is skipped without being loaded", async () => {
  const video = new Uint8Array(4_000_000);
  const zip = new Blob([
    zipOf({ "j.json": DAY_ONE, "videos/a.MOV": video }, { level: 0 }),
  ]);
  let loaded = 0;
  const blob = {
    size: zip.size,
    slice(start, end) {
      loaded += end - start;
      return zip.slice(start, end);
    },
  };
  const { records } = await readImport([
    { name: "a.zip", blob, modifiedAt: 0 },
    { name: "b.mp4", blob, modifiedAt: 0 },
  ], HERE);
  assert.equal(records.length, 2);
  assert.ok(loaded < 70_000, `loaded ${loaded} bytes`);
});

Deno.test("a name in code page 437 keeps its accents", async () => {
  const zip = Buffer.from(zipOf({ "CafX.md": "Text." })).toString("latin1");
  const { records } = await read({
    "a.zip": Buffer.from(zip.replaceAll("CafX", "Caf\x82"), "latin1"),
  });
  assert.equal(records[0].title, "Café");
});

Deno.test("UTF-8 with one bad byte keeps its other accents", async () => {
  const bytes = Buffer.concat([Buffer.from("Déjà vu "), Buffer.of(0xc3)]);
  const [[, text]] = await entriesOf({ "a.md": bytes });
  assert.equal(text, "Déjà vu \ufffd");
});
