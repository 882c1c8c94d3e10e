/**
 * The files that `pull` has written, each under a key. A file is replaced or removed
 * only while it has the hash that it was written with. Any other is the writer's.
 *
 * @module
 */
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { sha256 } from "@/lib/server/secrets.ts";
import { type Journal, type Table, writeToDisk } from "./journal.ts";

interface Written {
  path: string;
  hash: string;
}

export const OWN_FOLDER = ".firewriter";
/** What tells apart files that would have the same name. No name has `_` otherwise. */
const NUMBER = /(_\d+)?\.md$/;

export class Folder {
  readonly counts = { written: 0, removed: 0 };
  readonly #root: string;
  readonly #partials: string;
  readonly #tell: (message: string) => void;
  readonly #files: Table<Written>;
  /** Noted before a file gets its name, so that it is known as ours after a kill. */
  readonly #arriving: Table<Written>;

  constructor(root: string, journal: Journal, tell: (message: string) => void) {
    this.#root = root;
    this.#tell = tell;
    this.#files = journal.table("files");
    this.#arriving = journal.table("arriving");
    this.#partials = join(root, OWN_FOLDER, "partial");
    fs.rmSync(this.#partials, { recursive: true, force: true });
    fs.mkdirSync(this.#partials);
    for (const [key, file] of this.#arriving.rows) {
      if (this.#isUntouched(file)) this.#arrive(key, file);
      else this.#arriving.delete(key);
    }
  }

  /** The file's text, unless the writer has changed, moved or removed it. */
  read(key: string): string | undefined {
    const file = this.#files.rows.get(key);
    return file && this.#textIfUntouched(file);
  }

  /** Writes at `wanted`, or under a numbered name if another file is there. */
  async write(key: string, wanted: string, text: string): Promise<void> {
    const hash = sha256(text);
    if (this.#files.rows.get(key)?.hash === hash) return;
    const partial = join(this.#partials, crypto.randomUUID());
    await writeToDisk(partial, text);
    // Nothing waits from here on, so the file that is looked at is the one replaced.
    const file = { path: this.#placeFor(key, wanted, hash), hash };
    const target = join(this.#root, file.path);
    fs.mkdirSync(dirname(target), { recursive: true, mode: 0o700 });
    this.#arriving.set(key, file);
    fs.renameSync(partial, target);
    this.#arrive(key, file);
    this.counts.written++;
  }

  remove(key: string): void {
    const file = this.#files.rows.get(key);
    if (!file) return;
    if (this.#discard(file, "It is gone from the site.")) this.counts.removed++;
    this.#files.delete(key);
  }

  #placeFor(key: string, wanted: string, hash: string): string {
    const last = this.#files.rows.get(key);
    const isSameName = last?.path.replace(NUMBER, ".md") === wanted;
    if (isSameName && this.#isUntouched(last)) return last.path;
    for (let use = 1;; use++) {
      const path = use > 1 ? wanted.replace(NUMBER, `_${use}.md`) : wanted;
      if (!this.#stat(path) || this.#isUntouched({ path, hash })) return path;
    }
  }

  #arrive(key: string, file: Written): void {
    const last = this.#files.rows.get(key);
    if (last && last.path !== file.path) {
      this.#discard(last, `The site's new version is ${file.path}.`);
    }
    this.#files.set(key, file);
    this.#arriving.delete(key);
  }

  #discard(file: Written, news: string): boolean {
    const isOurs = this.#isUntouched(file);
    if (isOurs) fs.rmSync(join(this.#root, file.path));
    else if (this.#stat(file.path)) {
      this.#tell(`Kept ${file.path}, which you have changed. ${news}`);
    }
    return isOurs;
  }

  #isUntouched(file: Written): boolean {
    return this.#textIfUntouched(file) !== undefined;
  }

  #textIfUntouched({ path, hash }: Written): string | undefined {
    if (!this.#stat(path)?.isFile()) return;
    const text = fs.readFileSync(join(this.#root, path), "utf8");
    return sha256(text) === hash ? text : undefined;
  }

  #stat(path: string): fs.Stats | undefined {
    return fs.lstatSync(join(this.#root, path), { throwIfNoEntry: false });
  }
}
