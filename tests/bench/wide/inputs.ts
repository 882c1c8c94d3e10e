/**
 * The wide benchmark's data, in two sets. The codec is tuned on the first. The
 * held-out set has other files, seeds and shapes, and is only for reporting.
 */
import { Buffer } from "node:buffer";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import process from "node:process";
import {
  editLog,
  generatedProse,
  randomBytes,
  seededRandom,
} from "@/tests/support/samples.ts";

type Maker = (length: number) => Uint8Array | string;

/** Joins the lines that `line` makes until they are `length` long. */
function lines(length: number, line: (index: number) => string): string {
  let text = "";
  for (let index = 0; text.length < length; index++) text += `${line(index)}\n`;
  return text;
}

function filesIn(folder: string, pattern: RegExp): Buffer {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => pattern.test(name)).sort();
  return Buffer.concat(names.map((name) => readFileSync(`${folder}/${name}`)));
}

/** From a quarter of the way in, since a large file seldom begins typically. */
function middleOf(path: string, length: number): Buffer {
  const bytes = readFileSync(path);
  return bytes.subarray(
    Math.max(0, Math.min(bytes.length >> 2, bytes.length - length)),
  );
}

/** Each kind of data by name. `corpus` is a folder with `train` and `bench` prose. */
export function kindsOf(
  isHeldOut: boolean,
  corpus?: string,
): Record<string, (length: number) => Uint8Array> {
  const either = <T>(tuning: T, heldOut: T) => isHeldOut ? heldOut : tuning;
  const seed = either(1, 2);
  const random = seededRandom(seed);
  const below = (limit: number) => Math.floor(random() * limit);
  const words = generatedProse(100_000, seed).match(/[a-z]+/g)!;
  const word = (among = words.length) => words[below(among)];
  const date = (seconds: number) => new Date(1.79e12 + seconds * 1000);
  const installed = (tuning: string, heldOut: string) => (length: number) =>
    middleOf(`node_modules/${either(tuning, heldOut)}`, length);
  const books = `${corpus}/${either("train", "bench")}`;
  const prose = (length: number) =>
    existsSync(books)
      ? filesIn(books, either(/\.txt$/, /^en-/)).toString()
      : generatedProse(Math.min(length, 2e6), seed);
  const wave = (at: number) =>
    Math.sin(at / either(37, 90)) + Math.sin(at / either(411, 23)) / 2;

  const makers: Record<string, Maker> = {
    "prose": prose,
    "source code": installed(
      "typescript/lib/typescript.js",
      "playwright-core/lib/coreBundle.js",
    ),
    "minified code": installed(
      "assemblyscript/dist/assemblyscript.js",
      "axe-core/axe.min.js",
    ),
    "documented types": installed(
      "typescript/lib/lib.dom.d.ts",
      "playwright-core/types/types.d.ts",
    ),
    "a program": (length) =>
      middleOf(
        either(
          `node_modules/@esbuild/${process.platform}-${process.arch}/bin/esbuild`,
          process.execPath,
        ),
        length,
      ),
    "JSON": (length) => JSON.stringify(editLog(prose(length), length, seed)),
    "CSV": (length) =>
      lines(length, (row) =>
        either(
          [row, date(row * 60).toISOString(), word(), below(1e5) / 100],
          [word(300), below(90), below(1e6), word(), random().toFixed(4), "no"],
        ).join()),
    "server log": (length) =>
      lines(length, (row) =>
        either(
          `10.0.${below(4)}.${below(256)} - - [${date(row).toUTCString()}] ` +
            `"GET /${word(40)}/${word()} HTTP/1.1" 200 ${below(9000)}`,
          `${date(row / 7).toISOString()} INFO worker-${below(8)} finished ` +
            `job=${below(2 ** 32).toString(16)} queue=${word(20)} ` +
            `took=${below(900)}ms`,
        )),
    "XML": (length) =>
      lines(length, (row) =>
        either(
          `<row r="${row}"><c r="A${row}" t="s"><v>${below(500)}</v></c>` +
            `<c r="B${row}"><v>${below(1e6) / 100}</v></c></row>`,
          `  <item id="${below(1e7)}" class="${word(12)}">\n` +
            `    <title>${word()} ${word()} ${word()}</title>\n  </item>`,
        )),
    "image rows": (length) =>
      new Uint8Array(length).map((_, at) =>
        at % 4 === 3 ? 0 : wave(at >> 2) * 2 + random() * either(3, 5)
      ),
    "sound": (length) =>
      new Uint8Array(
        new Int16Array(length >> 1).map((_, at) =>
          wave(at) * either(6000, 2000) + below(either(200, 30))
        ).buffer,
      ),
    "noisy floats": (length) =>
      new Uint8Array(
        either(new Float32Array(length >> 2), new Float64Array(length >> 3))
          .map((_, at) => wave(at) + random() / 10).buffer,
      ),
    "sparse integers": (length) =>
      new Uint8Array(
        new Uint32Array(length >> 2).map(() =>
          random() < either(0.1, 0.04) ? below(either(1000, 70_000)) : 0
        ).buffer,
      ),
    "base64": (length) =>
      Buffer.from(randomBytes(length, seed)).toString("base64"),
    "random bytes": (length) => randomBytes(length, seed),
    "zeros": (length) => new Uint8Array(length),
  };
  // A source that is too short repeats, from farther back than a match can reach.
  return Object.fromEntries(
    Object.entries(makers).map(([name, make]) => [
      name,
      (length) => new Uint8Array(Buffer.alloc(length, make(length))),
    ]),
  );
}
