/** `deno task bench:browser [writing | reading | export | encryption]` */
import { benchEncryption } from "./encryption.ts";
import { benchExport } from "./export.ts";
import { benchReading } from "./reading/mod.ts";
import { benchWritingPage } from "./writing_page.ts";

const BENCHMARKS = {
  writing: benchWritingPage,
  reading: benchReading,
  export: benchExport,
  encryption: benchEncryption,
};

const names = Deno.args.length > 0 ? Deno.args : Object.keys(BENCHMARKS);
for (const name of names) await BENCHMARKS[name]();
