/** `deno task bench:browser [writing | reading | export | encryption | manuscripts]` */
import { benchEncryption } from "./encryption.ts";
import { benchExport } from "./export.ts";
import { benchManuscripts } from "./manuscripts.ts";
import { benchReading } from "./reading/mod.ts";
import { benchWritingPage } from "./writing_page.ts";

const BENCHMARKS = {
  writing: benchWritingPage,
  reading: benchReading,
  export: benchExport,
  encryption: benchEncryption,
  manuscripts: benchManuscripts,
};

const names = Deno.args.length > 0 ? Deno.args : Object.keys(BENCHMARKS);
for (const name of names) await BENCHMARKS[name]();
