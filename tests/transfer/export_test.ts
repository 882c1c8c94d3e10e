import assert from "node:assert/strict";
import { strFromU8, unzipSync } from "fflate";
import { parse } from "yaml";
import { exportZip } from "@/lib/transfer/export.ts";
import {
  exportOf,
  HOSTILE,
  sampleRecord,
  sourceOf,
  WEAPONS,
} from "./samples.ts";

async function exported(records) {
  const bytes = await exportOf(records);
  return Object.fromEntries(
    Object.entries(unzipSync(bytes)).map((
      [name, data],
    ) => [name, strFromU8(data)]),
  );
}

Deno.test("the JSON file holds everything, under a version", async () => {
  const records = [sampleRecord(), sampleRecord({ id: "b", text: "今天" })];
  assert.deepEqual(JSON.parse((await exported(records))["firewriter.json"]), {
    format: "firewriter",
    version: 1,
    exported_at: Date.UTC(2026, 3, 1),
    account: { email: "writer@example.com" },
    weapons: WEAPONS,
    record_count: 2,
    records,
  });
});

Deno.test("an export with no records is still a whole file", async () => {
  const files = await exported([]);
  assert.deepEqual(JSON.parse(files["firewriter.json"]).records, []);
});

Deno.test("each record gets a Markdown file with a name of its own", async () => {
  const files = await exported([
    sampleRecord(),
    sampleRecord({ title: "Rain" }),
    sampleRecord({ title: "RAIN!" }),
    sampleRecord({ title: "Rain 2" }),
    sampleRecord({ title: "?", day: "1969-07-20", created_at: -14e9 }),
    sampleRecord({ title: "𠮷".repeat(500) }),
  ]);
  assert.deepEqual(Object.keys(files).slice(1), [
    "writing/2026/2026-03-29-the-kettle-ticked-as-it-cooled-nobody.md",
    "writing/2026/2026-03-29-rain.md",
    "writing/2026/2026-03-29-rain_2.md",
    "writing/2026/2026-03-29-rain-2.md",
    "writing/1969/1969-07-20.md",
    `writing/2026/2026-03-29-${"𠮷".repeat(40)}.md`,
  ]);
});

Deno.test("hostile text stays text in file names and front matter", async () => {
  const fields = {
    title: HOSTILE,
    intention: HOSTILE,
    observation: HOSTILE,
    weapon_name: HOSTILE,
    reflection: { title: HOSTILE, markdown: HOSTILE, model: HOSTILE },
  };
  const record = sampleRecord({ ...fields, text: HOSTILE });
  const [name, file] = Object.entries(await exported([record]))[1];
  assert.match(name, /^writing\/2026\/[a-z0-9-]+\.md$/);
  const [, block, body] = file.match(/^---\n(.*?)\n---\n\n(.*)\n$/s);
  assert.partialDeepStrictEqual(parse(block), { ...fields, id: record.id });
  assert.equal(body, HOSTILE);
});

Deno.test("records are read no faster than the ZIP is, and let go on cancel", async () => {
  let read = 0;
  let isClosed = false;
  function* endless() {
    try {
      while (true) yield sampleRecord({ id: `${read++}` });
    } finally {
      isClosed = true;
    }
  }
  const reader = exportZip({ ...sourceOf([]), records: endless }).getReader();
  for (let i = 0; i < 4; i++) await reader.read();
  await reader.cancel();
  assert.ok(read > 0 && read < 1000, `read ${read} records`);
  assert.ok(isClosed);
});

Deno.test("a record that cannot be read fails the stream", async () => {
  function* failing() {
    yield sampleRecord();
    throw new Error("the database went away");
  }
  const zip = exportZip({ ...sourceOf([]), records: failing });
  await assert.rejects(new Response(zip).bytes(), /went away/);
});
