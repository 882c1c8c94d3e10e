/** `deno task bench:browser [writing | history | piece | export | encryption]` */
import { benchEncryption } from "./encryption.ts";
import { benchExport } from "./export.ts";
import { benchHistoryPage } from "./history_page.ts";
import { benchPiecePage } from "./piece_page.ts";
import { benchWritingPage } from "./writing_page.ts";

const BENCHMARKS = {
  writing: benchWritingPage,
  history: benchHistoryPage,
  piece: benchPiecePage,
  export: benchExport,
  encryption: benchEncryption,
};

const names = Deno.args.length > 0 ? Deno.args : Object.keys(BENCHMARKS);
for (const name of names) await BENCHMARKS[name]();
