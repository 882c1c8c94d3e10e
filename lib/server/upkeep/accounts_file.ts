/**
 * The accounts file: a site's accounts as they are now, in the format of a backup.
 * It lies outside the database, so that a restore has it even if that is lost.
 *
 * @module
 */
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Configured } from "../configured.ts";
import { describeError, type Log } from "../log.ts";
import { readSite, saveSite } from "../store/site.ts";
import { accountPages, type Accounts, isAccessKey } from "./accounts.ts";
import { encodeBackup } from "./backup_file.ts";
import { openFile } from "./file_range.ts";
import { ACCOUNTS_ENDING, accountsPath } from "./folders.ts";
import { namesIn, writeWhole } from "./partial_files.ts";
import { checkBackup } from "./restore.ts";

/** After a write it rests this many times as long, so that a large site hardly feels it. */
const REST_FACTOR = 50;

export async function writeAccountsFile(site: Configured): Promise<void> {
  const path = accountsPath(site.settings);
  if (path) await writeWhole(path, encodeBackup(accountPages(site)));
}

/** Every accounts file in these folders. One that cannot be read is reported. */
export async function readAccountsFiles(
  folders: string[],
  problem: (message: string) => void,
): Promise<Accounts[]> {
  const copies = [];
  for (const folder of new Set(folders)) {
    for (const name of namesIn(folder)) {
      if (!name.endsWith(ACCOUNTS_ENDING)) continue;
      const path = join(folder, name);
      try {
        await using file = await openFile(path);
        copies.push((await checkBackup(file)).accounts);
      } catch (error) {
        problem(`${path} is left out: ${describeError(error)}`);
      }
    }
  }
  return copies;
}

/** Writes the accounts file again whenever this process changes an account. */
export class AccountsKeeper {
  readonly #site: Configured;
  readonly #log: Pick<Log, "error">;
  readonly #stopping = new AbortController();
  #isWanted = false;
  #hasChanged = false;
  #saving?: Promise<void>;

  constructor(site: Configured, log: Pick<Log, "error">) {
    this.#site = site;
    this.#log = log;
    site.kv.onCommit = ({ writes }) => {
      if (writes.some(({ key }) => key[0] !== "site" && isAccessKey(key))) {
        this.save();
      }
    };
  }

  /** Without a change the time stays, so that starting an old copy does not make it the newest. */
  save({ hasChanged = true } = {}): void {
    this.#isWanted = true;
    this.#hasChanged ||= hasChanged;
    this.#saving ??= this.#saveWhileWanted();
  }

  /** Resolves once every change is in the file. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#saving;
  }

  async #saveWhileWanted(): Promise<void> {
    const { signal } = this.#stopping;
    while (this.#isWanted) {
      this.#isWanted = false;
      const start = performance.now();
      await this.#saveOnce().catch((error) =>
        this.#log.error("The accounts file could not be written", error)
      );
      const restMs = Math.min(
        REST_FACTOR * (performance.now() - start),
        60_000,
      );
      await sleep(restMs, undefined, { signal }).catch(() => {});
    }
    this.#saving = undefined;
  }

  async #saveOnce(): Promise<void> {
    const site = this.#site;
    // The file must outlive a database that has been emptied under the server.
    site.kv.refuseIfDamaged();
    if (!(await readSite(site)).versionstamp) return site.kv.noteLoss();
    if (this.#hasChanged) {
      this.#hasChanged = false;
      await saveSite(site, ({ accountsChangedAt = 0 }) => ({
        accountsChangedAt: Math.max(site.now(), accountsChangedAt + 1),
      }));
    }
    await writeAccountsFile(site);
  }
}
