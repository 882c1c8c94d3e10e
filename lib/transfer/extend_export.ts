import type { AnnotatedRecord } from "@/lib/record/record.ts";
import {
  type ExportedPiece,
  type ExportedWeapon,
  exportZip,
  JSON_FILE,
} from "./export.ts";
import { exportedNames } from "./piece_names.ts";
import { elementsOf, parsePart, splitJson } from "./split_json.ts";
import { listZip, type Sliceable } from "./zip_reader.ts";

/** Decrypts what it can, and gives back the rest as it is. */
export interface Opener {
  record(record: AnnotatedRecord): Promise<AnnotatedRecord>;
  name(name: ExportedPiece): Promise<ExportedPiece>;
}

/** The server's export again, with what only a device knows added to it. */
export async function extendExport(
  zip: Sliceable,
  extra: AnnotatedRecord[],
  newerWeapons: ExportedWeapon[] = [],
  newerNames: ExportedPiece[] = [],
  opener?: Opener,
): Promise<ReadableStream<Uint8Array>> {
  const file = (await listZip(zip)).find(({ path }) => path === JSON_FILE);
  if (!file) throw new Error(`The export has no ${JSON_FILE}.`);
  const json = splitJson(await file.read());
  const member = <Value>(name: string) =>
    parsePart(json.members.get(name)) as Value;
  const records = () => merged(elementsOf(json, "records"), extra, opener);
  const ids = new Set(extra.map(({ id }) => id));
  // Only a record that the device has too must be opened to be counted.
  const counted = merged(
    elementsOf(json, "records"),
    extra,
    opener && {
      ...opener,
      record: (one) =>
        ids.has(one.id) ? opener.record(one) : Promise.resolve(one),
    },
  );
  let recordCount = 0;
  for await (const _ of counted) recordCount++;
  const names = json.members.has("pieces")
    ? member<ExportedPiece[]>("pieces")
    : [];
  return exportZip({
    exportedAt: member("exported_at"),
    account: member("account"),
    weapons: [...newerWeapons, ...member<ExportedWeapon[]>("weapons")],
    pieces: exportedNames([
      ...opener ? await Promise.all(names.map(opener.name)) : names,
      ...newerNames,
    ]),
    recordCount,
    records,
  });
}

async function* merged(
  stored: Iterable<Uint8Array>,
  extra: AnnotatedRecord[],
  opener?: Opener,
): AsyncGenerator<AnnotatedRecord> {
  const waiting = new Map(extra.map((record) => [record.id, record]));
  for (const json of stored) {
    const parsed = parsePart(json) as AnnotatedRecord;
    const record = await opener?.record(parsed) ?? parsed;
    const copy = waiting.get(record.id);
    waiting.delete(record.id);
    const isSame = copy?.text.toWellFormed() === record.text;
    // An observation is the one thing that a device can add to a sent record.
    yield isSame && copy?.observation !== undefined
      ? { ...record, observation: copy.observation || undefined }
      : isSame && copy?.encrypted_observation
      ? { ...record, encrypted_observation: copy.encrypted_observation }
      : record;
    // The server refused this one because its id was taken.
    if (copy && !isSame) yield { ...copy, id: `${copy.id}-device` };
  }
  yield* waiting.values();
}
