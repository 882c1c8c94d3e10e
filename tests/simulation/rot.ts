/** Bits that flip in one writer's stored values. */
import { Kv } from "@/lib/server/store/kv.ts";
import type { Check, Store } from "@/lib/server/store/store.ts";
import type { Dice } from "@/tests/support/dice.ts";
import { flipBit } from "../support/database.ts";

/** Only the writer's upload can mend these. */
const WORDS = ["records", "parts"];
/** The server must get past these by itself. */
const DERIVED = ["records_by_id", "observations", "tallies", "changes"];

export class Rot {
  /** Whether a record of the writer's may be damaged now. */
  hasHitWords = false;
  readonly #flipped = new Map<string, Check & { bit: number }>();
  readonly #kv: Kv;

  constructor(database: Store, readonly dice: Dice) {
    this.#kv = new Kv(database);
  }

  /** Damages one sound value. False if the writer has none in the family it picks. */
  async strike(author: string): Promise<boolean> {
    const family = this.dice.pick(this.dice.chance(0.6) ? WORDS : DERIVED);
    const pages = await Array.fromAsync(
      this.#kv.pages({ prefix: [family, author] }),
    );
    const row = this.dice.pick(
      pages.flat().filter(({ key, versionstamp }) =>
        this.#flipped.get(key.join())?.versionstamp !== versionstamp
      ),
    );
    const bit = this.dice.below(2 ** 20);
    if (!row) return false;
    await flipBit(this.#kv, row.key, bit);
    this.#flipped.set(row.key.join(), { ...await this.#kv.get(row.key), bit });
    this.hasHitWords ||= WORDS.includes(family);
    return true;
  }

  /** Flips back the derived values that nothing has needed since, so that `doctor` can judge the rest. */
  async undoUnread(): Promise<void> {
    for (const { key, versionstamp, bit } of this.#flipped.values()) {
      const isUnread = (await this.#kv.get(key)).versionstamp === versionstamp;
      if (isUnread && DERIVED.includes(String(key[0]))) {
        await flipBit(this.#kv, key, bit);
      }
    }
    this.#flipped.clear();
  }
}
