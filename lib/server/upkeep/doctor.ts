/** Checks that every value can be read, and that what is derived agrees with it. */
import { isDeepStrictEqual } from "node:util";
import { essenceOf, type Tally } from "@/lib/record/tally.ts";
import { isAgentAuthor } from "../accounts/authors.ts";
import { type Counter, readCounters } from "../counters.ts";
import { ApiError } from "../errors.ts";
import { type Head, readWhole } from "../records/heads.ts";
import { partKeys, partsOf, readAttachment } from "../store/attachments.ts";
import { FAMILIES, type Family, isFamily, key } from "../store/keys.ts";
import type { Database } from "../store/kv.ts";
import type { Key, Row, Value } from "../store/store.ts";
import { decodeValue, type Stored } from "../store/value_format.ts";
import type { Pair } from "../store/values.ts";
import { Deriver } from "./derive.ts";
import { describeFault } from "./report.ts";

interface Findings {
  problems: string[];
  records: number;
  /** False if a server wrote meanwhile, so that totals could not be compared. */
  wasStill: boolean;
}

export async function examineDatabase(
  db: Database,
  onEntry: () => void,
): Promise<Findings> {
  const first = await new Examination(db, onEntry).run();
  if (first.problems.length === 0) return first;
  // A write in flight looks like a fault once; a real fault looks so twice.
  const second = await new Examination(db, onEntry).run();
  const seen = new Set(first.problems);
  return { ...second, problems: second.problems.filter((p) => seen.has(p)) };
}

class Examination {
  readonly #problems = new Set<string>();
  readonly #deriver = new Deriver();
  /** For each family that data accounts for: keys found less keys expected. */
  readonly #surplus = new Map<Family, number>();
  /** Faults in sums, which any write during the scan makes meaningless. */
  readonly #wrongTotals: string[] = [];
  #author?: string;

  constructor(readonly db: Database, readonly onEntry: () => void) {}

  async run(): Promise<Findings> {
    const { kv } = this.db;
    const before = await readCounters(kv);
    for await (const page of kv.pages({ prefix: [] })) {
      const derived: Pair[] = [];
      for (const entry of page) {
        derived.push(...await this.#examine(entry));
        this.onEntry();
      }
      await this.#compare(derived);
    }
    await this.#compare(this.#deriver.finish());
    const counters = await readCounters(kv);
    const wasStill = isDeepStrictEqual(before, counters);
    this.#compareTotals(counters);
    return {
      problems: [...this.#problems, ...wasStill ? this.#wrongTotals : []],
      records: this.#deriver.counts.records ?? 0,
      wasStill,
    };
  }

  async #examine({ key, value }: Row<Value>): Promise<Pair[]> {
    const [family] = key;
    if (typeof value === "bigint") return [];
    if (!isFamily(family)) {
      this.#problems.add(
        `${String(family)}: a backup does not cover these keys`,
      );
      return [];
    }
    const { of, role } = FAMILIES[family];
    if (role === "derived" || role === "attachment") this.#countKeys(family, 1);
    let derived: Pair[] = [];
    try {
      const stored = decodeValue(value);
      derived = this.#deriver.add(key, stored);
      if (of === "author") await this.#checkAuthor(String(key[1]));
      await this.#checkContent(key, stored);
    } catch (error) {
      if (error instanceof ApiError) throw error;
      this.#problems.add(describeFault(key, error));
    }
    return derived;
  }

  async #checkAuthor(author: string): Promise<void> {
    if (author === this.#author || isAgentAuthor(author)) return;
    this.#author = author;
    const entries = await this.db.kv.getMany([
      key("users", author),
      key("erasures", author),
    ]);
    if (entries.every(({ value }) => value === null)) {
      this.#problems.add(`users/${author}: is gone, but still has keys`);
    }
  }

  async #checkContent(at: Key, stored: Stored<unknown>): Promise<void> {
    const { kv } = this.db;
    const parts = partsOf(stored.attachments);
    this.#countKeys("parts", -parts.flatMap(partKeys).length);
    if (at[0] === "restoring") throw new Error("a restore was cut off");
    if (at[0] === "staged_parts") {
      const prefix = key("parts", at[1] as string, at[2] as string);
      for await (const page of kv.pages({ prefix })) {
        this.#countKeys("parts", -page.length);
      }
    }
    // Unpacking a text compares it with its checksum.
    if (at[0] === "records") await readWhole(kv, stored as Stored<Head>);
    else for (const attachment of parts) await readAttachment(kv, attachment);
  }

  async #compare(expected: Pair[]): Promise<void> {
    const entries = await this.db.kv.getMany(expected.map(([at]) => at));
    expected.forEach(([at, value], i) => {
      const stored = entries[i].value;
      if (!stored) return this.#problems.add(describeFault(at, "is missing"));
      this.#countKeys(at[0] as Family, -1);
      if (agrees(at, stored, value)) return;
      const problem = describeFault(at, "disagrees with the data");
      if (at[0] === "tallies") this.#wrongTotals.push(problem);
      else this.#problems.add(problem);
    });
  }

  #compareTotals(counters: Record<Counter, number>): void {
    for (const [name, stored] of Object.entries(counters)) {
      const counted = this.#deriver.counts[name as Counter] ?? 0;
      if (stored === counted) continue;
      this.#wrongTotals.push(`counters/${name}: is ${stored}, not ${counted}`);
    }
    for (const [family, surplus] of this.#surplus) {
      if (surplus <= 0) continue;
      this.#wrongTotals.push(
        `${family}: ${surplus} of its keys belong to nothing`,
      );
    }
  }

  #countKeys(family: Family, keys: number): void {
    this.#surplus.set(family, (this.#surplus.get(family) ?? 0) + keys);
  }
}

function agrees(at: Key, bytes: Uint8Array, expected: unknown): boolean {
  const essence = (value: unknown): unknown =>
    at[0] === "tallies" ? essenceOf(value as Tally) : value;
  try {
    return isDeepStrictEqual(
      essence(decodeValue(bytes).value),
      essence(expected),
    );
  } catch {
    return false;
  }
}
