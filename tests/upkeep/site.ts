/** What the tests of a site's upkeep share. */
import { Buffer } from "node:buffer";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { listBackups } from "@/lib/server/upkeep/folders.ts";
import { createTestApp } from "../support/app.ts";
import { allEntries } from "../support/database.ts";
import { temporaryFolder } from "../support/temporary_folder.ts";

/** An app on a file, whichever store the other tests are using. */
export async function siteOnFile(env = {}, options = {}) {
  const folder = temporaryFolder();
  const app = await createTestApp({
    ...options,
    env: { KV_PATH: `${folder.path}/site.db`, RATE_LIMITS: "off", ...env },
  });
  app.folder = folder.path;
  return app;
}

export function backupsOf(app) {
  return listBackups(app.services.settings);
}

/** Bytes that only the records that are stored now have. */
export async function endingsOfRecords(app) {
  return (await allEntries(app.services.kv))
    .filter(({ key }) => key[0] === "records" || key[0] === "parts")
    .map(({ value }) => Buffer.from(value.subarray(-24)));
}

/** The files under `folder` that hold any of these bytes. */
export function filesWith(traces, folder) {
  return readdirSync(folder, { recursive: true }).filter((name) => {
    const path = `${folder}/${name}`;
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
    const content = readFileSync(path);
    return traces.some((trace) => content.includes(trace));
  });
}
