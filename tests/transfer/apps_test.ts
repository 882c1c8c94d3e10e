/** The exports of other apps give their entries, and none of their data. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { APP_SAMPLES } from "./app_samples.ts";
import { read, rowsOf, zipOf } from "./samples.ts";

const SAVINGS = {
  "as exported": (text) => text,
  "with CRLF and a BOM": (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
  "in UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "between blank lines": (text) => `\n\n${text}\n\n`,
};

for (const [app, [files, rows]] of Object.entries(APP_SAMPLES)) {
  Deno.test(`${app}: loose, zipped or saved again`, async () => {
    const forms = Object.entries(SAVINGS).map(([form, save]) => [
      form,
      Object.fromEntries(
        Object.entries(files).map((
          [name, content],
        ) => [name, typeof content === "string" ? save(content) : content]),
      ),
    ]);
    forms.push(["zipped", { "2025-01-09.zip": zipOf(files) }]);
    for (const [form, saved] of forms) {
      const reading = await read(saved);
      const { problems, notices: { undated } } = reading;
      assert.deepEqual(
        [rowsOf(reading), problems, undated],
        [rows, [], []],
        form,
      );
    }
  });
}

Deno.test("Day One's text keeps the written day in every zone", async () => {
  for (const app of ["Day One's text", "Mini Diary's text"]) {
    const [files, rows] = APP_SAMPLES[app];
    for (const timeZone of ["Pacific/Honolulu", "Pacific/Auckland"]) {
      assert.deepEqual(rowsOf(await read(files, { timeZone })), rows);
    }
  }
});

Deno.test("spaces at the ends of lines hide no app's header or trailer", async () => {
  for (const app of ["Zim", "Joplin", "jrnl's YAML", "Day One's text"]) {
    const [files, rows] = APP_SAMPLES[app];
    const spaced = Object.entries(files)
      .map(([name, text]) => [name, text.replace(/$/gm, " ")]);
    assert.deepEqual(rowsOf(await read(Object.fromEntries(spaced))), rows);
  }
});

Deno.test("Notion's ZIP inside a ZIP is opened", async () => {
  const [files, rows] = APP_SAMPLES["Notion"];
  const inner = `Export-${crypto.randomUUID()}-Part-1.zip`;
  const reading = await read({ "a.zip": zipOf({ [inner]: zipOf(files) }) });
  assert.deepEqual([rowsOf(reading), reading.problems], [rows, []]);
});

Deno.test("what is not writing is refused, with the way in if there is one", async () => {
  const sealed = { items: [{ content_type: "Note", content: "004:ab:cd" }] };
  for (
    const [name, content, message] of [
      ["settings.txt", '{\n "theme": "dark"\n}', /is data/],
      ["list.md", '[{"label": "fruit"}]', /is data/],
      ["feed.txt", '<?xml version="1.0"?><rss>News</rss>', /not the XML of/],
      ["settings.yaml", "theme: dark", /cannot be imported/],
      ["id_rsa", "-----BEGIN OPENSSH PRIVATE KEY-----\nb3Bl", /secret key/],
      ["journal.txt", `gAAAAA${"Bx_9".repeat(30)}`, /jrnl --decrypt/],
      ["backup.txt", JSON.stringify(sealed), /Standard Notes has encrypted/],
      ["a.json", '{"dateOfJournal": "", "encrypted": true}', /Journey has/],
      ["notes.jex", "ustar", /Joplin as RAW/],
      ["takeout.tgz", "", /Unpack it/],
      ["page.html", "<p>Plums</p>", /From Notion, export as Markdown/],
      ["sums.csv", "date,amount\n2021-06-01,4", /header row/],
      ["a.csv", "date,text\n2021-06-01,Picked, ate", /Check its quotes/],
      ["a.csv", 'date,text\n2021-06-01,"Picked\n2021-06-02,Ate', /its quotes/],
      ["2021-06.txt", "1: {text: 'Picked", /not valid YAML/],
      ["a.enex", "<en-export><note><title>Plu", /cut short/],
    ]
  ) {
    const { records, problems } = await read({ [name]: content });
    assert.deepEqual(records, [], name);
    assert.match(problems[0].message, message);
  }
});
