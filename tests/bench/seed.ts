import { DAY_MS } from "@/lib/record/time.ts";
import { createRecords } from "@/lib/server/records/create.ts";
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import type { Rhythm } from "@/lib/record/rhythm.ts";
import { generatedProse, seededRandom } from "@/tests/support/samples.ts";
import type { Database } from "@/lib/server/store/kv.ts";

const WORDS = 750;
const SECONDS = 600;
const SHOTS = 30;
const WEAPONS = ["Default", "Thunder", "Pencil"];

let words: string[] | undefined;

/** Gives `owner` `count` runs of 750 words: one a day, up to today. */
export async function seedRecords(
  db: Database,
  owner: string,
  count: number,
  fields: Partial<AnnotatedRecord> = {},
): Promise<void> {
  const random = seededRandom(count);
  for (let first = 0; first < count; first += 100) {
    const batch = Array.from(
      { length: Math.min(100, count - first) },
      (_, i) => ({
        ...seededRun(db.now() - (count - 1 - first - i) * DAY_MS, random),
        ...fields,
      }),
    );
    await createRecords(db, owner, batch);
  }
}

/** A ten-minute run of 750 words, with its rhythm. */
export function seededRun(
  created_at: number,
  random: () => number,
): AnnotatedRecord {
  words ??= generatedProse(4_000_000).split(" ");
  const start = Math.floor(random() * (words.length - WORDS));
  const text = words.slice(start, start + WORDS).join(" ");
  return {
    id: crypto.randomUUID(),
    text,
    word_count: WORDS,
    shots_fired: SHOTS,
    duration_seconds: SECONDS,
    target_seconds: SECONDS,
    weapon_name: WEAPONS[start % WEAPONS.length],
    mode: "range",
    started_at: created_at - SECONDS * 1000,
    created_at,
    time_zone: "UTC",
    day: new Date(created_at).toISOString().slice(0, 10),
    rhythm: rhythmOf(text.length, random),
  };
}

/** A sample a second and a shot every twenty, as a real run has. */
function rhythmOf(length: number, random: () => number): Rhythm {
  const point = (i: number, of: number): [number, number] => {
    const share = (i + random()) / of;
    return [Math.round(share * SECONDS * 1000), Math.round(share * length)];
  };
  return {
    version: 1,
    samples: Array.from({ length: SECONDS }, (_, i) => point(i, SECONDS)),
    shots: Array.from(
      { length: SHOTS },
      (_, i) => [...point(i, SHOTS), 1 + Math.floor(random() ** 3 * 20)],
    ),
  };
}
