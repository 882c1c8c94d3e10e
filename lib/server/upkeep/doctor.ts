/** Checks that every value can be read, and that what is derived agrees with it. */
import { isDeepStrictEqual } from "node:util";
import { essenceOf, type Tally } from "@/lib/record/tally.ts";
import { isAgentAuthor } from "../accounts/authors.ts";
import { type Counter, readCounters } from "../counters.ts";
import { isOutage } from "../errors.ts";
import { partKeys, partsOf } from "../store/attachments.ts";
import { FAMILIES, type Family, isFamily, key } from "../store/keys.ts";
import type { Database } from "../store/kv.ts";
import type { Key, Row, Value } from "../store/store.ts";
import { decodeValue } from "../store/value_format.ts";
import type { Entry, Pair } from "../store/values.ts";
import { checkAttachments } from "./backup.ts";
import { Deriver } from "./derive.ts";
import { describeFault } from "./report.ts";

interface Findings {
  problems: string[];
  records: number;
  /** Why totals could not be compared with the data, if they could not. */
  totalsSkipped?: string;
}

/** With `awaitsMigration`, indexes and totals are not compared: they have an older form. */
export async function examineDatabase(
  db: Database,
  onEntry: () => void,
  { awaitsMigration = false } = {},
): Promise<Findings> {
  const first = await new Examination(db, onEntry, awaitsMigration).run();
  if (first.problems.length === 0) return first;
  // A write during the scan can look like a fault, so only those found twice count.
  const second = await new Examination(db, onEntry, awaitsMigration).run();
  const seen = new Set(first.problems);
  return { ...second, problems: second.problems.filter((p) => seen.has(p)) };
}

class Examination {
  readonly #problems = new Set<string>();
  readonly #deriver = new Deriver();
  /** For each family of indexes or parts: how many more keys it has than the data explains. */
  readonly #surplus = new Map<Family, number>();
  /** Faults in sums, which any write during the scan makes meaningless. */
  readonly #wrongTotals: string[] = [];
  #author?: string;
  /** A value is damaged, or one has just been removed and the server is to count again. */
  #hasUnreadable = false;

  constructor(
    readonly db: Database,
    readonly onEntry: () => void,
    readonly awaitsMigration: boolean,
  ) {}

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
    const totalsSkipped = this.awaitsMigration
      ? "the next start migrates the database"
      : this.#hasUnreadable
      ? "a damaged value cannot be counted"
      : isDeepStrictEqual(before, counters)
      ? undefined
      : "the server wrote meanwhile";
    this.#compareTotals(counters);
    return {
      problems: [...this.#problems, ...totalsSkipped ? [] : this.#wrongTotals],
      records: this.#deriver.counts.records ?? 0,
      totalsSkipped,
    };
  }

  async #examine({ key, value, versionstamp }: Row<Value>): Promise<Pair[]> {
    const [family] = key;
    if (typeof value === "bigint") return [];
    if (!isFamily(family)) {
      this.#problems.add(
        `${String(family)}: a backup does not cover these keys`,
      );
      return [];
    }
    if (family === "recount") this.#hasUnreadable = true;
    const { of, role } = FAMILIES[family];
    if (role === "derived" || role === "attachment") this.#countKeys(family, 1);
    let derived: Pair[] | undefined;
    try {
      const stored = decodeValue(value);
      derived = this.#deriver.add(key, stored);
      if (of === "author") await this.#checkAuthor(String(key[1]));
      await this.#checkContent({ key, versionstamp, ...stored });
    } catch (error) {
      if (isOutage(error)) throw error;
      this.#problems.add(describeFault(key, error));
    }
    this.#hasUnreadable ||= !derived;
    return derived ?? this.#deriver.addDamaged(key);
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

  async #checkContent(entry: Entry<unknown>): Promise<void> {
    const at = entry.key;
    const { kv } = this.db;
    const parts = partsOf(entry.attachments);
    this.#countKeys("parts", -parts.flatMap(partKeys).length);
    if (at[0] === "staged_parts") {
      const prefix = key("parts", at[1] as string, at[2] as string);
      for await (const page of kv.pages({ prefix })) {
        this.#countKeys("parts", -page.length);
      }
    }
    await checkAttachments(this.db, entry);
  }

  async #compare(expected: Pair[]): Promise<void> {
    if (this.awaitsMigration) return;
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
