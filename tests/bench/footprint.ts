/** What the libraries cost besides time: their download, and the memory of a long stream. */
import { Deflate, Inflate } from "@/lib/codec/mod.ts";
import { bundleSize, SIZE_BUDGETS } from "@/tests/support/bundle_size.ts";
import { generatedProse } from "@/tests/support/samples.ts";
import { table } from "./measure.ts";
import { resultOf } from "./own_process.ts";

const PIECE_LENGTH = 1_000_000;
const PIECES = 1000;

/** Pipes 1 GB through a `Deflate` into an `Inflate`, and returns the peak growth in bytes. */
function streamGigabyte(): number {
  const piece = new TextEncoder().encode(
    generatedProse(PIECE_LENGTH / 10).repeat(10),
  );
  const idle = Deno.memoryUsage().rss;
  const deflater = new Deflate();
  const inflater = new Inflate();
  deflater.onData = (chunk) => inflater.push(chunk);
  inflater.onData = () => {};
  let peak = idle;
  for (let count = 1; count <= PIECES; count++) {
    deflater.push(piece, count === PIECES);
    peak = Math.max(peak, Deno.memoryUsage().rss);
  }
  if (
    !inflater.ended || inflater.err ||
    inflater.strm.total_out !== PIECES * PIECE_LENGTH
  ) {
    throw new Error("The stream did not come back whole");
  }
  return peak - idle;
}

export async function benchFootprint(): Promise<string> {
  const growth = await resultOf([import.meta.url]);
  const kb = (bytes: number) => bytes ? `${(bytes / 1000).toFixed(1)} KB` : "";
  const rows = [];
  for (const [library, name, budget] of SIZE_BUDGETS) {
    const { eager, lazy } = await bundleSize(name, `./lib/${library}/mod.ts`);
    rows.push([`\`${name}\``, kb(eager), kb(budget), kb(lazy)]);
  }
  const header = ["Imported alone", "Loaded at once", "Limit", "On demand"];
  return table("Bundled, minified and gzipped", header, rows) +
    `\n1 GB through \`Deflate\` and on through \`Inflate\` takes ${
      Math.round(growth / 1e6)
    } MB over idle.\n`;
}

if (import.meta.main) console.log(String(streamGigabyte()));
