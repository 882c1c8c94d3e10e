/** Maps that outlive a killed process: each change is appended to one file as a line of JSON. */
import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { open, rename } from "node:fs/promises";

/** A line with no value removes its key. */
type Line = [table: string, key: string, value?: unknown];

export interface Table<Value> {
  readonly rows: ReadonlyMap<string, Value>;
  set(key: string, value: Value): void;
  delete(key: string): void;
}

export class Journal {
  readonly #path: string;
  readonly #tables = new Map<string, Map<string, unknown>>();
  #hasGrown = false;

  constructor(path: string) {
    this.#path = path;
    const text = existsSync(path) ? readFileSync(path, "utf8") : "";
    for (const line of text.split("\n")) {
      try {
        if (line) this.#apply(JSON.parse(line));
      } catch {
        // A kill cut this line short, so its change never happened.
      }
    }
  }

  table<Value>(name: string): Table<Value> {
    return {
      rows: this.#rowsOf(name) as Map<string, Value>,
      set: (key, value) => this.#append([name, key, value]),
      delete: (key) => this.#append([name, key]),
    };
  }

  /** Drops outdated lines, which may hold the file names of deleted records. */
  async compact(): Promise<void> {
    if (!this.#hasGrown) return;
    const lines = [...this.#tables].flatMap(([name, rows]) =>
      [...rows].map((row) => JSON.stringify([name, ...row]))
    );
    await writeToDisk(`${this.#path}.partial`, lines.join("\n"));
    await rename(`${this.#path}.partial`, this.#path);
    this.#hasGrown = false;
  }

  #append(line: Line): void {
    // The line break comes first, so that a line that was cut short spoils no other.
    appendFileSync(this.#path, `\n${JSON.stringify(line)}`, { mode: 0o600 });
    this.#hasGrown = true;
    this.#apply(line);
  }

  #apply([name, key, value]: Line): void {
    if (value === undefined) this.#rowsOf(name).delete(key);
    else this.#rowsOf(name).set(key, value);
  }

  #rowsOf(name: string): Map<string, unknown> {
    if (!this.#tables.has(name)) this.#tables.set(name, new Map());
    return this.#tables.get(name)!;
  }
}

/** Writes a file that only this user can read, and waits until the disk has it. */
export async function writeToDisk(path: string, text: string): Promise<void> {
  const file = await open(path, "w", 0o600);
  try {
    await file.writeFile(text);
    await file.sync();
  } finally {
    await file.close();
  }
}
