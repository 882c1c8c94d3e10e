/** The steps of losing a site's database and bringing it back. */
import assert from "node:assert/strict";
import { truncateSync } from "node:fs";
import { parseSettings } from "@/lib/server/settings.ts";
import { AccountsKeeper } from "@/lib/server/upkeep/accounts_file.ts";
import { listBackups } from "@/lib/server/upkeep/folders.ts";
import { Upkeep } from "@/lib/server/upkeep/schedule.ts";
import { firewriter } from "../cli/shell.ts";

/** Does what a running server does by itself: the accounts file, and the chores that are due. */
export async function runUpkeep(app) {
  const upkeep = new Upkeep(app.services);
  await upkeep.round();
  await saveAccounts(app);
}

async function saveAccounts({ services }) {
  const keeper = new AccountsKeeper(services, services.log);
  keeper.save();
  await keeper.stop();
  services.kv.onCommit = undefined;
}

/** Empties the file of a stopped site, and restores its newest automatic backup. */
export async function emptyAndRestoreFile(env) {
  const settings = parseSettings(env);
  truncateSync(settings.kvPath);
  const refused = await firewriter({ ...env, PORT: "0" }, "serve");
  assert.match(refused.err, /it is empty, though it has held a site/);
  const [newest] = listBackups(settings);
  assert(newest, "there is no automatic backup");
  const { code, err } = await firewriter(env, "restore", newest.path);
  assert.equal(code, 0, err);
}

/**
 * The whole drill for a `createTestApp({ file: true })` that has had `runUpkeep`.
 * What was written since then is lost, and the app listens again on its port.
 */
export async function emptyAndRestore(app) {
  await saveAccounts(app);
  await app.stop();
  await emptyAndRestoreFile(app.env);
  await app.start();
}
