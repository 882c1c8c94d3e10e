/**
 * `deno task promise` records what this version stores and names, for every later
 * one to honour. Until the version is released, `--replace` records it anew.
 */
import { existsSync, rmSync } from "node:fs";
import { createBackup } from "@/lib/server/upkeep/backup.ts";
import { writeFile } from "@/scripts/build/files.ts";
import { testBank } from "@/tests/audio/test_bank.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { openDevice } from "./device.ts";
import { publicNames } from "./names.ts";
import { RELEASES_FOLDER } from "./releases.ts";
import { askSite, dumpKv, fillSite, openExport, SITE } from "./site.ts";

const { version } = JSON.parse(Deno.readTextFileSync("package.json"));
const folder = `${RELEASES_FOLDER}/${version}`;
if (existsSync(folder) && !Deno.args.includes("--replace")) {
  console.error(`${folder} exists. If ${version} is not out, use --replace.`);
  Deno.exit(1);
}
rmSync(folder, { recursive: true, force: true });

/** One entry a line: short, and still fit for a diff. */
function writeJson(name, value) {
  const isList = Array.isArray(value);
  const lines = Object.entries(value).map(([key, part]) =>
    (isList ? "" : `${JSON.stringify(key)}: `) + JSON.stringify(part)
  );
  const [open, close] = isList ? "[]" : "{}";
  writeFile(`${folder}/${name}`, `${open}\n${lines.join(",\n")}\n${close}\n`);
}

await using app = await createTestApp(SITE);
const questions = await fillSite(app);
const { cookie, now } = questions;
writeJson("names.json", await publicNames());
writeJson("kv.json", await dumpKv(app.services.kv));
await Deno.writeFile(
  `${folder}/site.backup`,
  ReadableStream.from(createBackup(app.services, { progress() {} })),
);
writeJson("questions.json", questions);
writeJson("answers.json", await askSite(app, questions));

const get = (path) => app.client().fetch(path, { headers: { cookie } });
writeFile(`${folder}/export.zip`, await (await get("/api/export")).bytes());
writeJson("export_answers.json", await openExport(`${folder}/export.zip`, now));

await using device = await openDevice();
await device.page.route("**/api/**", async (route) => {
  const { pathname, search } = new URL(route.request().url());
  await route.fulfill({ json: await (await get(pathname + search)).json() });
});
await device.call("fill", {
  record: await (await get("/api/sessions/whole")).json(),
  soundFont: [...new Uint8Array(testBank())],
});
await device.page.unrouteAll();
writeJson("device.json", await device.call("dump"));
writeJson("device_answers.json", await device.read());
console.log(`Wrote ${folder}.`);
