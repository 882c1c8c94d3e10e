/**
 * Bytes that belong to a value. Small ones ride inside it, and larger ones lie
 * in parts. A lone part goes in the value's own commit. Several are written
 * first, under a marker that the value's commit removes. So a value never lacks
 * its parts, and a marker that stays points to orphans.
 *
 * @module
 */
import { concat } from "@/lib/codec/concat.ts";
import { HOUR_MS } from "@/lib/record/time.ts";
import { ApiError, DamagedValue, storageUnavailable } from "../errors.ts";
import { randomSecret, sha256 } from "../secrets.ts";
import type { Atomic } from "./atomic.ts";
import { key } from "./keys.ts";
import type { Database, Kv } from "./kv.ts";
import type { Check, Key } from "./store.ts";
import {
  type Attachment,
  type Attachments,
  decodeValue,
  type Parts,
} from "./value_format.ts";
import { type Entry, listSound, readValue, setValue } from "./values.ts";

/** Three attachments of this size still leave a value 16 KB for its JSON. */
const MAX_INLINE_BYTES = 16 * 1024;
const PART_BYTES = 60 * 1024;
/** One commit holds 800 KB. */
const PARTS_PER_COMMIT = 12;
/** No write takes this long, so parts staged this long ago are orphans. */
const ORPHAN_AGE_MS = HOUR_MS;

interface Marker {
  parts: Parts;
  stagedAt: number;
}

/** Attachments that are ready for their value. Claim them or discard them. */
export interface Staged {
  attachments: Attachments;
  markers: (Check & { parts: Parts })[];
  loneParts: [Key, Uint8Array][];
}

export function partKeys({ owner: author, name, length }: Parts): Key[] {
  return Array.from(
    { length: Math.ceil(length / PART_BYTES) },
    (_, index) => key("parts", author, name, index),
  );
}

/** The attachments that are kept outside their value. */
export function partsOf(attachments: Attachments): Parts[] {
  return Object.values(attachments)
    .filter((place): place is Parts => !(place instanceof Uint8Array));
}

export async function stageAttachments(
  db: Database,
  author: string,
  contents: Record<string, Uint8Array | undefined>,
): Promise<Staged> {
  const staged: Staged = { attachments: {}, markers: [], loneParts: [] };
  for (const [name, bytes] of Object.entries(contents)) {
    if (!bytes) continue;
    if (bytes.length <= MAX_INLINE_BYTES) {
      staged.attachments[name] = bytes;
    } else if (bytes.length <= PART_BYTES) {
      const parts = staged.attachments[name] = partsFor(author, bytes);
      staged.loneParts.push([partKeys(parts)[0], bytes]);
    } else {
      const marker = await stageParts(db, author, bytes);
      staged.attachments[name] = marker.parts;
      staged.markers.push(marker);
    }
  }
  return staged;
}

function partsFor(author: string, bytes: Uint8Array): Parts {
  // The suffix keeps two copies of one text apart, so each can be deleted alone.
  const name = `${sha256(bytes)}.${randomSecret(8)}`;
  return { owner: author, name, length: bytes.length };
}

async function stageParts(
  { kv, now }: Database,
  author: string,
  bytes: Uint8Array,
): Promise<Staged["markers"][number]> {
  const parts = partsFor(author, bytes);
  const markerKey = key("staged_parts", author, parts.name);
  const marker: Marker = { parts, stagedAt: now() };
  const { versionstamp } = await commit(
    setValue(kv.atomic(), markerKey, marker),
  );
  const check = { key: markerKey, versionstamp };
  await writeParts(kv, parts, bytes, check);
  return { ...check, parts };
}

async function writeParts(
  kv: Kv,
  parts: Parts,
  bytes: Uint8Array,
  marker: Check,
): Promise<void> {
  const keys = partKeys(parts);
  for (let first = 0; first < keys.length; first += PARTS_PER_COMMIT) {
    const op = kv.atomic().check(marker);
    keys.slice(first, first + PARTS_PER_COMMIT).forEach((partKey, i) => {
      const start = (first + i) * PART_BYTES;
      const slice = bytes.subarray(start, start + PART_BYTES);
      setValue(op, partKey, first + i, { attachments: { slice } });
    });
    await commit(op);
  }
}

async function commit(op: Atomic): Promise<{ versionstamp: string }> {
  const result = await op.commit();
  if (result.ok) return result;
  throw storageUnavailable(new Error("parts were swept while being written"));
}

/** Keeps the staged parts, if `op`, which must also set their value, commits. */
export function claimAttachments(
  op: Atomic,
  { markers, loneParts }: Staged,
): void {
  for (const [partKey, slice] of loneParts) {
    setValue(op, partKey, 0, { attachments: { slice } });
  }
  for (const marker of markers) op.check(marker).delete(marker.key);
}

/** Removes staged parts, unless a commit has claimed them after all. */
export async function discardAttachments(
  kv: Kv,
  { markers }: Pick<Staged, "markers">,
): Promise<void> {
  for (const marker of markers) {
    const op = kv.atomic().check(marker).delete(marker.key);
    deleteAttachments(op, { parts: marker.parts });
    await op.commit();
  }
}

/** Belongs in the commit that deletes or replaces their value. */
export function deleteAttachments(
  op: Atomic,
  attachments: Attachments,
): void {
  for (const partKey of partsOf(attachments).flatMap(partKeys)) {
    op.delete(partKey);
  }
}

/** The parts of an attachment are gone: deleted with their value, or damaged. */
export class MissingPartsError extends DamagedValue {
  override name = "MissingPartsError";
}

export async function readAttachment(
  kv: Kv,
  attachment: Attachment,
): Promise<Uint8Array> {
  if (attachment instanceof Uint8Array) return attachment;
  const entries = await kv.getMany(partKeys(attachment));
  const bytes = concat(entries.map(({ value }) => {
    if (!value) throw new MissingPartsError("a part is missing");
    return decodeValue(value).attachments.slice as Uint8Array<ArrayBuffer>;
  }));
  if (!attachment.name.startsWith(sha256(bytes))) {
    throw new DamagedValue("the parts do not match their hash");
  }
  return bytes;
}

/**
 * Reads from a value's attachments. They go when another request deletes or
 * changes the value; then its new form is read, if it has one. Attachments
 * that cannot be unpacked throw a `DamagedValue`.
 */
export async function readCurrent<Value, T>(
  db: Database,
  entry: Entry<Value>,
  read: (kv: Kv, entry: Entry<Value>) => Promise<T>,
): Promise<T | undefined> {
  try {
    return await read(db.kv, entry);
  } catch (error) {
    if (error instanceof ApiError) throw error;
    if (!(error instanceof MissingPartsError)) {
      throw new DamagedValue("An attachment is damaged");
    }
    const current = await readValue<Value>(db, entry.key);
    if (current.versionstamp === entry.versionstamp) throw error;
    if (current.value) return readCurrent(db, current as Entry<Value>, read);
  }
}

/** Removes the parts that interrupted writes left behind. */
export async function sweepOrphans(db: Database): Promise<void> {
  const prefix = key("staged_parts");
  for await (const entry of listSound<Marker>(db, { prefix })) {
    const { parts, stagedAt } = entry.value;
    if (db.now() - stagedAt < ORPHAN_AGE_MS) continue;
    await discardAttachments(db.kv, { markers: [{ ...entry, parts }] });
  }
}
