/**
 * `deno task promise` records what this version stores and what its manual shows,
 * for every later one to honour. Until the version is released, `--replace` records it anew.
 */
import assert from "node:assert/strict";
import { existsSync, rmSync } from "node:fs";
import { familiesWhere } from "@/lib/server/store/keys.ts";
import { createBackup } from "@/lib/server/upkeep/backup.ts";
import { writeFile } from "@/scripts/build/files.ts";
import { testBank } from "@/tests/audio/test_bank.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { openDevice } from "./device.ts";
import { decryptExport } from "./encrypted.ts";
import { programsIn } from "./manual.ts";
import { abridge, RELEASES_FOLDER } from "./releases.ts";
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
const { cookie, now, encrypted } = questions;
const entries = await dumpKv(app.services.kv);
for (const family of familiesWhere(({ role }) => role !== "transient")) {
  assert(
    entries.some(({ key }) => key[0] === family),
    `The site has nothing in ${family}. Add it to fillSite.`,
  );
}
writeJson(
  "programs.json",
  programsIn((name) => Deno.readTextFileSync(`docs/${name}.md`)),
);
writeJson("kv.json", entries);
await Deno.writeFile(
  `${folder}/site.backup`,
  ReadableStream.from(createBackup(app.services, { progress() {} })),
);
writeJson("questions.json", questions);
writeJson("answers.json", await askSite(app, questions));

const get = (path, login = cookie) =>
  app.client().fetch(path, { headers: { cookie: login } });

async function writeExport(name, login) {
  const zip = await (await get("/api/export", login)).bytes();
  writeFile(`${folder}/${name}`, zip);
  return openExport(`${folder}/${name}`, now);
}
writeJson(
  "export_answers.json",
  abridge(await writeExport("export.zip", cookie)),
);
writeJson(
  "encrypted_export_answers.json",
  await decryptExport(
    await writeExport("encrypted_export.zip", encrypted.cookie),
    encrypted,
  ),
);

await using device = await openDevice();
await device.page.route("**/api/**", async (route) => {
  const { pathname, search } = new URL(route.request().url());
  await route.fulfill({ json: await (await get(pathname + search)).json() });
});
await device.call("fill", {
  record: await (await get("/api/sessions/whole")).json(),
  encrypted: await (await get("/api/sessions/sent", encrypted.cookie)).json(),
  recovery: encrypted.recovery,
  soundFont: [...new Uint8Array(testBank())],
});
await device.page.unrouteAll();
// So that the answers come from storage, and none from the page's memory.
await device.page.reload();
writeJson("device.json", await device.call("dump"));
writeJson("device_answers.json", await device.read());
console.log(`Wrote ${folder}.`);
