/** Our codec beside the others, on the same inputs in one run. Runs in Deno and in the browser. */
import * as fflate from "fflate";
import * as pako from "pako";
import { concat } from "@/lib/codec/concat.ts";
import { ENGLISH_1 } from "@/lib/codec/english_1.gen.ts";
import * as ours from "@/lib/codec/mod.ts";
import { editLog } from "@/tests/support/samples.ts";
import { formatMs, formatTimes, race, table } from "./measure.ts";

type Bytes = Uint8Array<ArrayBuffer>;
type Convert<Input = Bytes> = (
  input: Input,
) => Uint8Array | Promise<Uint8Array>;

/** A zlib-format codec at level 6. */
interface Rival {
  deflate: Convert;
  inflate: Convert;
}

export interface Plan {
  prose: string;
  /** How long to race for each column of each table. */
  seconds: number;
}

/** Enough different excerpts that the branch predictor cannot learn them. */
const BYTES_PER_ROUND = 120_000;

const encoder = new TextEncoder();

async function throughStream(
  stream: CompressionStream | DecompressionStream,
  bytes: Bytes,
): Promise<Uint8Array> {
  const writer = stream.writable.getWriter();
  const written = writer.write(bytes).then(() => writer.close());
  const chunks = [];
  for await (const chunk of stream.readable) chunks.push(chunk);
  await written;
  return chunks.length === 1 ? chunks[0] : concat(chunks);
}

const RIVALS: Record<string, Rival> = {
  pako,
  "Firewriter": ours,
  fflate: { deflate: fflate.zlibSync, inflate: fflate.unzlibSync },
  CompressionStream: {
    deflate: (bytes) => throughStream(new CompressionStream("deflate"), bytes),
    inflate: (bytes) =>
      throughStream(new DecompressionStream("deflate"), bytes),
  },
};

/** Excerpts of `length` letters, spread evenly over `prose`. */
function excerpts(prose: string, length: number): string[] {
  const count = Math.ceil(BYTES_PER_ROUND / length);
  const step = Math.floor(Math.max(0, prose.length - length) / count);
  return Array.from(
    { length: count },
    (_, i) => prose.slice(i * step, i * step + length),
  );
}

export function shortTexts(prose: string): Record<string, string[]> {
  return {
    "1 KB": excerpts(prose, 1024),
    "4 KB": excerpts(prose, 4096),
    "12 KB": excerpts(prose, 12288),
  };
}

export function allInputs(prose: string): Record<string, Bytes[]> {
  const texts = {
    ...shortTexts(prose),
    "1 MB": excerpts(prose, 1e6),
    "5 MB JSON": [JSON.stringify(editLog(prose, 5e6))],
  };
  return Object.fromEntries(
    Object.entries(texts).map(([name, list]) => [
      name,
      list.map((text) => encoder.encode(text)),
    ]),
  );
}

async function totalOutput<Input>(
  convert: Convert<Input>,
  inputs: Input[],
): Promise<number> {
  let total = 0;
  for (const input of inputs) {
    const output = convert(input);
    total += (output instanceof Promise ? await output : output).length;
  }
  return total;
}

/** A table of each contender's speed and output size against the first's. */
async function compare<Input>(
  title: string,
  contenders: Record<string, Convert<Input>>,
  columns: Record<string, Input[]>,
  seconds: number,
  showsSize = true,
): Promise<string> {
  const rows = Object.keys(contenders).map((name) => [name]);
  for (const inputs of Object.values(columns)) {
    const sizes: number[] = [];
    const tasks = Object.values(contenders).map((convert, i) => async () =>
      sizes[i] = await totalOutput(convert, inputs)
    );
    const times = await race(tasks, seconds);
    rows.forEach((row, i) => {
      const speed = i
        ? formatTimes(times[0] / times[i])
        : formatMs(times[0] / inputs.length);
      const size = i
        ? (sizes[i] / sizes[0]).toFixed(3)
        : `${Math.round(sizes[0] / inputs.length)} B`;
      row.push(showsSize ? `${speed}, ${size}` : speed);
    });
  }
  return table(title, ["", ...Object.keys(columns)], rows);
}

/** Against pako with the same dictionary. */
async function comparePacking({ prose, seconds }: Plan): Promise<string> {
  const dictionary = encoder.encode(ENGLISH_1);
  const byPako = (text: string) => pako.deflate(text, { dictionary });
  const columns = shortTexts(prose);
  const rows = [["pako with the same dictionary"], [
    "`packText`, speed against that",
  ]];
  for (const texts of Object.values(columns)) {
    const [theirs, own] = await race([
      () => texts.map(byPako),
      () => texts.map((text) => ours.packText(text)),
    ], seconds);
    rows[0].push(formatMs(theirs / texts.length));
    rows[1].push(formatTimes(theirs / own));
  }
  return table("Packing text", ["", ...Object.keys(columns)], rows);
}

/** Yields Markdown tables as they are measured. `more` are this runtime's own rivals. */
export async function* benchCodec(
  plan: Plan,
  more: Record<string, Rival> = {},
): AsyncIterable<string> {
  const inputs = allInputs(plan.prose);
  const rivals = Object.entries({ ...RIVALS, ...more });
  const doing = (job: keyof Rival) =>
    Object.fromEntries(rivals.map(([name, rival]) => [name, rival[job]]));
  yield compare(
    "Level 6: speed and size",
    doing("deflate"),
    inputs,
    plan.seconds,
  );

  const compressed = Object.entries(inputs).map((
    [name, list],
  ) => [name, list.map((bytes) => pako.deflate(bytes))]);
  yield compare(
    "Inflate: speed",
    doing("inflate"),
    Object.fromEntries(compressed),
    plan.seconds,
    false,
  );

  for (const level of [1, 9]) {
    const contenders = {
      pako: (bytes: Bytes) => pako.deflate(bytes, { level }),
      "Firewriter": (bytes: Bytes) => ours.deflate(bytes, { level }),
    };
    yield compare(
      `Level ${level}: speed and size`,
      contenders,
      inputs,
      plan.seconds / 2,
    );
  }
  yield comparePacking(plan);
}
