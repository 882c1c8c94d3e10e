/** What pako's largest users gain from `firewriter-codec`. It needs npm and a registry. */
import { writeCodecPackage } from "@/scripts/package/codec.ts";
import {
  installCallers,
  pack,
  runCallers,
} from "@/tests/package/pako/project.ts";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";
import type { Plan } from "./codec.ts";
import { formatMs, formatTimes, table } from "./measure.ts";

const ROUNDS = 6;

export async function benchCallers({ prose }: Plan): Promise<void> {
  using scratch = temporaryFolder();
  await writeCodecPackage(`${scratch.path}/codec`);
  const override = `file:${await pack(`${scratch.path}/codec`, scratch.path)}`;
  using usual = await installCallers({ prose });
  using replaced = await installCallers({ prose, override });
  const before = await runCallers(usual.path, ROUNDS);
  const after = await runCallers(replaced.path, ROUNDS);
  const rows = Object.keys(before).map((name) => [
    name,
    formatMs(before[name].ms),
    formatMs(after[name].ms),
    formatTimes(before[name].ms / after[name].ms),
  ]);
  const header = ["", "With pako", "With firewriter-codec", "Speed"];
  console.log(table("In place of pako", header, rows));
}
