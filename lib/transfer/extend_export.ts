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

/** The server's export again, with what only a device knows added to it. */
export async function extendExport(
  zip: Sliceable,
  extra: AnnotatedRecord[],
  newerWeapons: ExportedWeapon[] = [],
  newerNames: ExportedPiece[] = [],
): Promise<ReadableStream<Uint8Array>> {
  const file = (await listZip(zip)).find(({ path }) => path === JSON_FILE);
  if (!file) throw new Error(`The export has no ${JSON_FILE}.`);
  const json = splitJson(await file.read());
  const member = <Value>(name: string) =>
    parsePart(json.members.get(name)) as Value;
  const records = () => merged(elementsOf(json, "records"), extra);
  let recordCount = 0;
  for (const _ of records()) recordCount++;
  return exportZip({
    exportedAt: member("exported_at"),
    account: member("account"),
    weapons: [...newerWeapons, ...member<ExportedWeapon[]>("weapons")],
    pieces: exportedNames([
      ...json.members.has("pieces") ? member<ExportedPiece[]>("pieces") : [],
      ...newerNames,
    ]),
    recordCount,
    records,
  });
}

function* merged(
  stored: Iterable<Uint8Array>,
  extra: AnnotatedRecord[],
): Generator<AnnotatedRecord> {
  const waiting = new Map(extra.map((record) => [record.id, record]));
  for (const json of stored) {
    const record = parsePart(json) as AnnotatedRecord;
    const copy = waiting.get(record.id);
    waiting.delete(record.id);
    const isSame = copy?.text.toWellFormed() === record.text;
    // An observation is the one thing that a device can add to a sent record.
    yield isSame && copy?.observation !== undefined
      ? { ...record, observation: copy.observation || undefined }
      : record;
    // The server refused this one because its id was taken.
    if (copy && !isSame) yield { ...copy, id: `${copy.id}-device` };
  }
  yield* waiting.values();
}
