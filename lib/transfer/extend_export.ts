import type { AnnotatedRecord } from "@/lib/record/record.ts";
import { exportZip, JSON_FILE } from "./export.ts";
import { elementsOf, membersOf } from "./split_json.ts";
import { listZip, type Sliceable } from "./zip_reader.ts";

/** The server's export again, with what only a device knows added to it. */
export async function extendExport(
  zip: Sliceable,
  extra: AnnotatedRecord[],
): Promise<ReadableStream<Uint8Array>> {
  const file = (await listZip(zip)).find(({ path }) => path === JSON_FILE);
  if (!file) throw new Error(`The export has no ${JSON_FILE}.`);
  const members = membersOf(new TextDecoder().decode(await file.read()));
  const member = (name: string) => members.get(name) ?? "";
  return exportZip({
    exportedAt: JSON.parse(member("exported_at")),
    account: JSON.parse(member("account")),
    weapons: JSON.parse(member("weapons")),
    records: () => merged(elementsOf(member("records")), extra),
  });
}

function* merged(
  stored: Iterable<string>,
  extra: AnnotatedRecord[],
): Generator<AnnotatedRecord> {
  const waiting = new Map(extra.map((record) => [record.id, record]));
  for (const json of stored) {
    const record: AnnotatedRecord = JSON.parse(json);
    const copy = waiting.get(record.id);
    waiting.delete(record.id);
    const isSame = copy?.text.toWellFormed() === record.text;
    // An observation is the one thing that a device can add to a sent record.
    yield isSame && copy?.observation
      ? { ...record, observation: copy.observation }
      : record;
    // The server refused this one because its id was taken.
    if (copy && !isSame) yield { ...copy, id: `${copy.id}-device` };
  }
  yield* waiting.values();
}
