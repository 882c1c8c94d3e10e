/**
 * Runs the benchmarks, and prints Markdown tables.
 *
 *     deno task bench [CORPUS_DIR] [--only=deno,best,callers,footprint,chromium,storage,audio] [--seconds=1]
 *
 * CORPUS_DIR holds .txt files of prose, itself or in a `bench` folder. If some are
 * named `en-*`, only those are used. Without it the prose is generated.
 */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import zlib from "node:zlib";
import { findChromium } from "@/tests/support/find_chromium.ts";
import { generatedProse } from "@/tests/support/samples.ts";
import { openBundlePage } from "../support/bundle_page.ts";
import { benchAudio } from "./audio.ts";
import { benchCodec, type Plan } from "./codec.ts";
import { benchBest } from "./codec_best.ts";
import { benchCallers } from "./codec_callers.ts";
import { benchFootprint } from "./footprint.ts";

const PROSE_LENGTH = 1_100_000;

/** An isolated page gets a finer clock. */
const ISOLATION = {
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-embedder-policy": "require-corp",
};

function fail(message: string): never {
  console.error(message);
  Deno.exit(1);
}

function readCorpus(corpus: string): string {
  const folder = existsSync(join(corpus, "bench"))
    ? join(corpus, "bench")
    : corpus;
  const names = existsSync(folder)
    ? readdirSync(folder).filter((name) => name.endsWith(".txt"))
    : [];
  const english = names.filter((name) => name.startsWith("en-"));
  const texts = (english.length ? english : names).sort().map((name) =>
    readFileSync(join(folder, name), "utf8")
  );
  const prose = texts.join("\n\n");
  if (!prose.trim()) fail(`${folder} holds no .txt file with text.`);
  return prose.padEnd(1_000_000, prose);
}

/** Calls `name` from the benchmark `file` in Chromium, and prints its tables. */
async function inChromium(
  file: string,
  name: string,
  plan: Plan,
): Promise<void> {
  if (!findChromium()) {
    return console.log("No Chromium was found, so this part is skipped.\n");
  }
  await using site = await openBundlePage(
    { bench: `tests/bench/${file}` },
    ISOLATION,
  );
  const tables = await site.page.evaluate(async ([url, name, plan]) => {
    const bench = await import(url);
    return Array.fromAsync(bench[name](plan));
  }, ["/bench.js", name, plan] as const);
  console.log(`## Chromium ${site.version}\n\n${tables.join("\n")}`);
}

const PARTS: Record<string, (plan: Plan) => unknown> = {
  async deno(plan) {
    console.log(`## Deno ${Deno.version.deno}\n`);
    const native = { deflate: zlib.deflateSync, inflate: zlib.inflateSync };
    for await (const table of benchCodec(plan, { "node:zlib": native })) {
      console.log(table);
    }
  },
  best: benchBest,
  callers: benchCallers,
  footprint: async () => console.log(await benchFootprint()),
  chromium: (plan) => inChromium("codec.ts", "benchCodec", plan),
  storage: (plan) => inChromium("storage.ts", "benchStorage", plan),
  audio: () => benchAudio(),
};

const { values, positionals: [corpus] } = parseArgs({
  args: Deno.args,
  allowPositionals: true,
  options: {
    only: { type: "string" },
    seconds: { type: "string", default: "1" },
  },
});
const parts = values.only?.split(",") ?? Object.keys(PARTS);
const unknown = parts.find((part) => !Object.hasOwn(PARTS, part));
if (unknown !== undefined) {
  fail(`--only takes ${Object.keys(PARTS).join(", ")}; not "${unknown}".`);
}
const seconds = Number(values.seconds);
if (!(seconds > 0)) fail(`--seconds must be above 0, not "${values.seconds}".`);

const prose = corpus ? readCorpus(corpus) : generatedProse(PROSE_LENGTH);
console.log(
  `${cpus().length} cores of ${cpus()[0]?.model}; prose ${
    corpus ? `from ${corpus}` : "generated"
  }.\n`,
);
for (const part of parts) await PARTS[part]({ prose, seconds });
