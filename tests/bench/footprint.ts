/** What the codec costs besides time: its download, and the memory of a long stream. */
import { base64ToUint8Array } from "@/lib/codec/base64.ts";
import { ENGLISH_1 } from "@/lib/codec/english_1.gen.ts";
import { type Data, Deflate, gzip, Inflate } from "@/lib/codec/mod.ts";
import { DEFLATE_WASM_BASE64 as WASM_BASE64 } from "@/lib/codec/deflate_wasm.gen.ts";
import { generatedProse } from "@/tests/support/samples.ts";
import { table } from "./measure.ts";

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
  // In a process of its own, whose memory no other benchmark has stretched.
  const command = new Deno.Command(Deno.execPath(), {
    args: ["run", import.meta.url],
    stderr: "inherit",
  });
  const { stdout, success } = await command.output();
  if (!success) throw new Error("The streaming benchmark failed");
  const growth = Number(new TextDecoder().decode(stdout));
  const gzipped = (data: Data) =>
    `${(gzip(data, { level: 9 }).length / 1000).toFixed(1)} KB`;
  return table("Footprint", ["", ""], [
    ["The wasm, gzipped", gzipped(base64ToUint8Array(WASM_BASE64))],
    ["The dictionary, gzipped", gzipped(ENGLISH_1)],
    [
      "Peak memory over idle, 1 GB through `Deflate` and on through `Inflate`",
      `${Math.round(growth / 1e6)} MB`,
    ],
  ]);
}

if (import.meta.main) console.log(String(streamGigabyte()));
