import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { markdownPath } from "@/lib/transfer/markdown_file.ts";
import { writeZip } from "@/lib/transfer/zip_writer.ts";
import { listZip } from "@/lib/transfer/zip_reader.ts";
import { OLD_750, read, sampleRecord, zipOf } from "./samples.ts";

const MB = 1024 * 1024;

/** A ZIP whose directory says something else about each of its files. */
function withDirectoryField(zip, field, value) {
  const bytes = Buffer.from(zip);
  for (let at = 0; (at = bytes.indexOf("PK\x01\x02", at + 1)) !== -1;) {
    bytes.writeUInt32LE(value, at + field);
  }
  return bytes;
}

async function messageFor(files) {
  const { records, problems } = await read(files);
  assert.deepEqual(records, []);
  return problems[0].message;
}

Deno.test("an entry may have 1 MB of UTF-8, and no more", async () => {
  const full = "writing ".repeat(MB / 8 - 1) + "éééé";
  const { records, problems } = await read({
    "a.md": full,
    "b.md": `${full}.`,
  });
  assert.ok(records.length === 1 && records[0].text === full);
  assert.deepEqual(problems, [
    { source: "b.md", message: "It is larger than the limit of 1 MB." },
  ]);
});

Deno.test("an import may have 50,000 entries, and no more", async () => {
  const journal = (count) => ({
    "j.json": `{"entries":[${'{"creationDate":""},'.repeat(count)}]}`,
  });
  assert.equal((await read(journal(50_000))).notices.skipped.length, 50_000);
  assert.match(await messageFor(journal(50_001)), /50,000 entries/);
});

Deno.test("more than 65,535 files are written, listed and refused as an import", async () => {
  async function* files() {
    for (let i = 0; i < 65_540; i++) {
      yield { name: `${i}.md`, modifiedAt: 0, text: "" };
    }
  }
  const zip = await new Response(writeZip(files())).blob();
  assert.equal((await listZip(zip)).at(-1).path, "65539.md");
  assert.match(await messageFor({ "a.zip": zip }), /50,000 entries/);
});

Deno.test("a ZIP bomb is refused, whether or not it owns up to its size", async () => {
  const [SIZE, text] = [24, "a".repeat(MB)];
  const sized = (files, size) => ({
    "a.zip": withDirectoryField(zipOf(files), SIZE, size),
  });
  assert.match(
    await messageFor(sized({ "a.md": text, "b.md": text }, 60 * MB)),
    /100 times its size/,
  );
  assert.match(await messageFor(sized({ "a.md": text }, 900 * MB)), /64 MB/);
  assert.match(await messageFor(sized({ "a.md": text }, 2000)), /damaged/);
});

Deno.test("a wrong checksum, a password and a strange method are named", async () => {
  const [FLAGS_AND_METHOD, CRC] = [8, 16];
  const spoilt = (field, value) =>
    messageFor({
      "a.zip": withDirectoryField(zipOf({ "a.md": "Text." }), field, value),
    });
  assert.match(await spoilt(CRC, 1), /damaged/);
  assert.match(await spoilt(FLAGS_AND_METHOD, 1 | 8 << 16), /password/);
  assert.match(await spoilt(FLAGS_AND_METHOD, 14 << 16), /method 14/);
});

Deno.test("reading reports its progress, and stops when told to", async () => {
  const shares = [];
  await read({ "a.txt": OLD_750 }, { onProgress: (s) => shares.push(s) });
  assert.deepEqual(shares, [0, 0.75, 1]);
  await assert.rejects(
    read({ "a.txt": OLD_750 }, { signal: AbortSignal.abort() }),
    { name: "AbortError" },
  );
});

Deno.test("a megabyte of accents is read and exported without being sorted", async () => {
  async function isKnown(first, second) {
    const { records } = await read({ "a.md": first });
    const { known } = await read({ "a.md": second }, { stored: () => records });
    return known.length === 1;
  }
  assert.ok(await isKnown("a\u0301\u0316", "a\u0316\u0301"));
  // Sorting would make one text of these two, and would take minutes.
  const pile = "\u0301\u0316".repeat(MB / 4 - 2);
  const [up, down] = [`a${pile}\u0316\u0316`, `a\u0316\u0316${pile}`];
  assert.ok(!await isKnown(up, down));
  const name = markdownPath(sampleRecord({ title: up }));
  assert.equal(name, markdownPath(sampleRecord({ title: up.slice(0, 500) })));
});
