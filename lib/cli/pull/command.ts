import { mkdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { keysIn } from "@/lib/encryption/keys.ts";
import type { KeyPair } from "@/lib/encryption/shapes.ts";
import { plural } from "@/lib/record/numbers.ts";
import { sleep } from "@/lib/record/time.ts";
import { host } from "@/lib/server/store/host.ts";
import {
  type Command,
  CommandError,
  type Invocation,
  UsageError,
} from "../command.ts";
import { Folder, OWN_FOLDER } from "./folder.ts";
import { Journal } from "./journal.ts";
import { type Get, siteReader, Unreachable } from "./site.ts";

const WATCH_SECONDS = 10;

export const pull: Command = {
  usage: "FOLDER --site URL",
  summary: "Keep a folder of Markdown in step with FIREWRITER_TOKEN's account.",
  operands: { min: 1, max: 1 },
  options: {
    site: { type: "string", help: "like https://write.example.com" },
    identity: {
      type: "string",
      help: "the recovery file, for an encrypted account",
    },
    watch: {
      type: "boolean",
      help: `go on, and look for changes every ${WATCH_SECONDS} seconds`,
    },
  },
  async run(invocation) {
    const { operands, options, terminal } = invocation;
    const get = readerOf(invocation);
    const keys = await keysAt(options.identity);
    // No other command should wait for the Markdown writers to load.
    const { Follower } = await import("./follower.ts");
    const root = resolve(operands[0]);
    const own = join(root, OWN_FOLDER);
    mkdirSync(own, { recursive: true, mode: 0o700 });
    const unlock = await host.tryLock(join(own, "lock"));
    if (!unlock) throw new CommandError("Another pull is using this folder.");
    try {
      const journal = new Journal(join(own, "journal.jsonl"));
      const folder = new Folder(root, journal, (line) => terminal.remark(line));
      const follower = new Follower({ get, keys, terminal }, folder, journal);
      for (let said = "";; await sleep(WATCH_SECONDS * 1000)) {
        try {
          await follower.catchUp();
          await journal.compact();
          const news = takeNews(folder);
          if (news || said !== "fine") terminal.result(news ?? "Up to date.");
          said = "fine";
        } catch (error) {
          if (!options.watch || !(error instanceof Unreachable)) throw error;
          if (said !== "trouble") terminal.remark(`Waiting: ${error.message}`);
          said = "trouble";
        }
        if (!options.watch) return;
      }
    } finally {
      unlock();
    }
  },
};

function readerOf({ options, environment }: Invocation): Get {
  const site = URL.parse(String(options.site));
  if (!site || !/^https?:$/.test(site.protocol)) {
    throw new UsageError("Give --site URL, starting with https:// or http://.");
  }
  const token = environment.FIREWRITER_TOKEN?.trim() ?? "";
  if (!/^fw_[\w-]+$/.test(token)) {
    throw new CommandError(
      "Set FIREWRITER_TOKEN to a token from the site's Settings. It starts with fw_.",
    );
  }
  return siteReader(site.origin, token);
}

async function keysAt(path?: string | boolean): Promise<KeyPair[]> {
  if (typeof path !== "string") return [];
  const keys = await keysIn(readFileSync(resolve(path), "utf8"));
  if (keys.length > 0) return keys;
  throw new CommandError(`${path} holds no key. Give your recovery file.`);
}

/** What has happened in the folder since this was last called, if anything. */
function takeNews({ counts }: Folder): string | undefined {
  const { written, removed } = counts;
  counts.written = counts.removed = 0;
  if (written + removed === 0) return;
  return `Wrote ${plural(written, "file")}` +
    (removed > 0 ? `, and removed ${removed.toLocaleString("en")}.` : ".");
}
