/** The slow levels beside zopfli, and packed text beside brotli. */
import { execFileSync } from "node:child_process";
import zlib from "node:zlib";
import { deflateRaw, gzip, packText } from "@/lib/codec/mod.ts";
import { findProgram } from "@/tests/support/programs.ts";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";
import { allInputs, type Plan, shortTexts } from "./codec.ts";
import { formatMs, formatTimes, race, table } from "./measure.ts";

/** The size of zopfli's raw deflate, and the processor time that it took. */
function runZopfli(input: Uint8Array): { size: number; ms: number } {
  using folder = temporaryFolder();
  Deno.writeFileSync(`${folder.path}/input`, input);
  const script =
    "TIMEFORMAT=%U; { time zopfli --deflate -c input | wc -c; } 2>&1";
  const said = execFileSync("bash", ["-c", script], {
    cwd: folder.path,
    env: { PATH: Deno.env.get("PATH"), LC_ALL: "C" },
  });
  const [size, seconds] = `${said}`.trim().split("\n").map(Number);
  return { size, ms: 1000 * seconds };
}

async function compareWithZopfli({ prose, seconds }: Plan): Promise<string> {
  if (!findProgram("zopfli")) return "No zopfli was found to compare with.\n";
  const inputs = allInputs(prose);
  const columns = ["1 MB", "5 MB JSON"];
  const levels = [9, 10, 11, 12];
  const rows = [["zopfli"], ...levels.map((level) => [`Level ${level}`])];
  for (const [input] of columns.map((name) => inputs[name])) {
    const { size, ms } = runZopfli(input);
    const sizes: number[] = [];
    const times = await race(
      levels.map((level, i) => () =>
        sizes[i] = deflateRaw(input, { level }).length
      ),
      seconds,
    );
    rows[0].push(`${Math.round(ms)} ms, ${size} B`);
    times.forEach((time, i) =>
      rows[i + 1].push(
        `${formatTimes(ms / time)}, ${(sizes[i] / size).toFixed(4)}`,
      )
    );
  }
  return table("Against zopfli: speed and size", ["", ...columns], rows);
}

async function compareWithBrotli({ prose, seconds }: Plan): Promise<string> {
  const packers = {
    "brotli 11": (text: string) => zlib.brotliCompressSync(text),
    "`packText`": (text: string) => packText(text),
    "`packText`, level 12": (text: string) => packText(text, { level: 12 }),
  };
  const columns = shortTexts(prose);
  const rows = Object.keys(packers).map((name) => [name]);
  for (const texts of Object.values(columns)) {
    const total = (pack: (text: string) => Uint8Array) =>
      texts.reduce((sum, text) => sum + pack(text).length, 0);
    const gzipped = total((text) => gzip(text, { level: 9 }));
    const sizes: number[] = [];
    const times = await race(
      Object.values(packers).map((pack, i) => () => sizes[i] = total(pack)),
      seconds,
    );
    rows.forEach((row, i) =>
      row.push(
        `${formatMs(times[i] / texts.length)}, ${
          (sizes[i] / gzipped).toFixed(3)
        }`,
      )
    );
  }
  const title = "Against brotli: time, and size against gzip level 9";
  return table(title, ["", ...Object.keys(columns)], rows);
}

export async function benchBest(plan: Plan): Promise<void> {
  console.log(await compareWithZopfli(plan));
  console.log(await compareWithBrotli(plan));
}
