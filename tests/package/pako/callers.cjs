/** Real work for pako's largest users, checked against zlib and git. Run by Node. */
const assert = require("node:assert/strict");
const { Buffer } = require("node:buffer");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const process = require("node:process");
const zlib = require("node:zlib");
const browserZlib = require("browserify-zlib");
const git = require("isomorphic-git");
const JSZip = require("jszip");
const { decodePDFRawStream, PDFDocument, PDFName } = require("pdf-lib");

const PROSE = fs.readFileSync("prose.txt");
const FILE_SIZE = 20_000;
const FILES = Array.from(
  { length: Math.ceil(PROSE.length / FILE_SIZE) },
  (_, i) => [`${i}.txt`, PROSE.subarray(i * FILE_SIZE, (i + 1) * FILE_SIZE)],
).concat([["empty.txt", Buffer.alloc(0)]]);
const SIDE = 600;

const assertSame = (actual, expected) => assert.ok(expected.equals(actual));

/** Each job does its work, and returns a check of the outcome, which is not timed. */
async function zipAndUnzip() {
  const zip = new JSZip();
  for (const [name, bytes] of FILES) zip.file(name, bytes);
  const options = { type: "uint8array", compression: "DEFLATE" };
  const archive = await zip.generateAsync(options);
  const loaded = await JSZip.loadAsync(archive);
  const read = await Promise.all(
    FILES.map(([name]) => loaded.file(name).async("uint8array")),
  );
  return () => {
    assert.ok(archive.length < PROSE.length / 2);
    FILES.forEach(([, bytes], i) => assertSame(read[i], bytes));
  };
}

function pngChunk(type, data) {
  const chunk = Buffer.alloc(data.length + 12);
  chunk.writeUInt32BE(data.length);
  chunk.write(type, 4);
  data.copy(chunk, 8);
  chunk.writeUInt32BE(zlib.crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

/** A gradient with some grain, as RGB. */
const PIXELS = Buffer.alloc(3 * SIDE * SIDE).map((_, i) =>
  (i % (3 * SIDE) >> 4) + (i / (12 * SIDE) | 0) + (PROSE[i % PROSE.length] & 3)
);

function makePng() {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 2, 0, 0, 0]);
  header.writeUInt32BE(SIDE, 0);
  header.writeUInt32BE(SIDE, 4);
  const rows = Array.from({ length: SIDE }, (_, y) => [
    Buffer.of(0),
    PIXELS.subarray(3 * SIDE * y, 3 * SIDE * (y + 1)),
  ]);
  return new Uint8Array(Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    pngChunk("IHDR", header),
    pngChunk("IDAT", zlib.deflateSync(Buffer.concat(rows.flat()))),
    pngChunk("IEND", Buffer.alloc(0)),
  ]));
}
const PNG = makePng();

async function saveAndLoadPdf() {
  const pdf = await PDFDocument.create();
  const page = pdf.addPage();
  page.drawImage(await pdf.embedPng(PNG));
  page.drawText("A standard font is deflated too.");
  const loaded = await PDFDocument.load(await pdf.save());
  return () => {
    const [, image] = loaded.context.enumerateIndirectObjects().find(
      ([, { dict }]) =>
        dict?.get?.(PDFName.of("Subtype")) === PDFName.of("Image"),
    );
    assertSame(zlib.inflateSync(image.contents), PIXELS);
    assertSame(decodePDFRawStream(image).decode(), PIXELS);
  };
}

/** A pack with deltas, made by git, and the ids of its objects. */
function makePack() {
  const dir = fs.mkdtempSync("repository-");
  const inGit = (...args) => execFileSync("git", args, { cwd: dir, input: "" });
  const author = ["-c", "user.name=Check", "-c", "user.email=a@example.com"];
  inGit("init", "--quiet");
  for (const ending of ["", "One more line.\n"]) {
    for (const [name, bytes] of FILES) {
      fs.writeFileSync(`${dir}/${name}`, bytes + ending);
    }
    inGit("add", ".");
    inGit(...author, "commit", "--no-gpg-sign", "-m", "Write");
  }
  const pack = inGit("pack-objects", "--all", "--stdout", "--quiet");
  fs.writeFileSync(`${dir}/all.pack`, pack);
  const ids = `${inGit("rev-list", "--objects", "--all")}`.match(/^\w{40}/gm);
  return { dir, ids: ids.sort() };
}
const PACK = makePack();

async function indexPack() {
  const { oids } = await git.indexPack({
    fs,
    dir: PACK.dir,
    filepath: "all.pack",
  });
  return () => assert.deepEqual(oids.toSorted(), PACK.ids);
}

/** It uses the low-level calls, through four paths inside pako. */
function gzipInBrowserZlib() {
  const gzipped = browserZlib.gzipSync(PROSE);
  const read = browserZlib.gunzipSync(gzipped);
  return async () => {
    assertSame(read, PROSE);
    assertSame(zlib.gunzipSync(gzipped), PROSE);
    const twice = Buffer.concat([gzipped, zlib.gzipSync("!")]);
    assertSame(browserZlib.unzipSync(twice), Buffer.from(`${PROSE}!`));
    const options = { dictionary: PROSE.subarray(0, 999), chunkSize: 64 };
    const short = PROSE.subarray(0, 5000);
    const deflated = await new Promise((resolve) =>
      browserZlib.deflate(short, options, (_, bytes) => resolve(bytes))
    );
    assertSame(zlib.inflateSync(deflated, options), short);
    assertSame(browserZlib.inflateSync(deflated, options), short);
    assert.throws(() => browserZlib.inflateSync(deflated), /Missing dict/);
    assert.throws(
      () => browserZlib.gunzipSync(gzipped.subarray(0, -9)),
      /unexpected end of file/,
    );
  };
}

const JOBS = {
  "jszip": zipAndUnzip,
  "pdf-lib": saveAndLoadPdf,
  "isomorphic-git": indexPack,
  "browserify-zlib": gzipInBrowserZlib,
};

async function main(rounds) {
  const outcome = {};
  for (const [name, job] of Object.entries(JOBS)) {
    const paths = [require.resolve(name)];
    const pako = require(require.resolve("pako/package.json", { paths }));
    let ms = Infinity;
    for (let round = 0; round < rounds; round++) {
      const start = performance.now(), usage = process.cpuUsage();
      const check = await job();
      // Processor time leaves out other processes, and clock time helper threads.
      const { user, system } = process.cpuUsage(usage);
      ms = Math.min(ms, performance.now() - start, (user + system) / 1000);
      if (round === 0) await check();
    }
    outcome[name] = { pako: pako.name, ms };
  }
  console.log(JSON.stringify(outcome));
}

main(Number(process.argv[2]));
