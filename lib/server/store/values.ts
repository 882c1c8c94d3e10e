/**
 * The stored form of every value. It is plain bytes, because objects written
 * by one version of Deno cannot always be read by another.
 *
 * Byte 0 is the format version, bytes 1 to 8 the expiry (a float64 of ms, or 0
 * for none) and bytes 9 and 10 the length of a JSON array `[value, attachments]`.
 * After that array come the attachments that are small enough to ride along.
 *
 * @module
 */
import assert from "node:assert";
import type { Store } from "@/lib/server/services.ts";
import { isKey } from "./keys.ts";

const FORMAT_VERSION = 1;
const HEADER_BYTES = 11;
export const MAX_VALUE_BYTES = 65_536;
/** Far above any attachment. A reader makes a key for each of its parts. */
const MAX_PARTS_BYTES = 2 ** 28;
/** The furthest that a `Date` reaches. */
const LATEST_TIME = 8.64e15;

/** Bytes too large for a value, kept under `["parts", owner, name, index]`. */
export interface Parts {
  owner: string;
  name: string;
  length: number;
}

export type Attachment = Uint8Array | Parts;
export type Attachments = Record<string, Attachment>;

export interface Stored<T> {
  value: T;
  attachments: Attachments;
  expiresAt?: number;
}

/** A value as read. It can be passed to `check`. */
export interface Entry<T> extends Stored<T>, Deno.AtomicCheck {}

export type Pair = [key: Deno.KvKey, value: unknown];

const encoder = new TextEncoder();
const decoder = new TextDecoder();

export function encodeValue(
  { value, attachments, expiresAt = 0 }: Stored<unknown>,
): Uint8Array {
  const inline = Object.values(attachments)
    .filter((attachment) => attachment instanceof Uint8Array);
  const places = Object.entries(attachments).map(([name, attachment]) => [
    name,
    attachment instanceof Uint8Array ? attachment.length : attachment,
  ]);
  const json = encoder.encode(JSON.stringify([value, places]));
  const sections = [json, ...inline];
  const length = sections.reduce((sum, { length }) => sum + length, 0);
  if (HEADER_BYTES + length > MAX_VALUE_BYTES) {
    throw new RangeError(`A value of ${length} bytes does not fit in KV`);
  }
  const bytes = new Uint8Array(HEADER_BYTES + length);
  const view = new DataView(bytes.buffer);
  view.setUint8(0, FORMAT_VERSION);
  view.setFloat64(1, expiresAt);
  view.setUint16(9, json.length);
  let offset = HEADER_BYTES;
  for (const section of sections) {
    bytes.set(section, offset);
    offset += section.length;
  }
  return bytes;
}

export function decodeValue<T>(bytes: Uint8Array): Stored<T> {
  if (bytes[0] !== FORMAT_VERSION) {
    throw new Error(`A stored value has the unknown format ${bytes[0]}`);
  }
  try {
    return readSections(bytes);
  } catch {
    // No cause: JSON's errors quote their input, and this goes to the log.
    throw new Error("A stored value is cut or damaged");
  }
}

function readSections<T>(bytes: Uint8Array): Stored<T> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let offset = HEADER_BYTES + view.getUint16(9);
  const [value, places]: [T, [string, number | Parts][]] = JSON.parse(
    decoder.decode(bytes.subarray(HEADER_BYTES, offset)),
  );
  const attachments: Attachments = {};
  for (const [name, place] of places) {
    const isInline = typeof place === "number";
    const length = isInline ? place : place.length;
    assert(Number.isInteger(length) && length >= 0 && length < MAX_PARTS_BYTES);
    assert(isInline || isKey([place.owner, place.name, length]));
    attachments[name] = isInline
      ? bytes.subarray(offset, offset += length)
      : place;
  }
  const expiresAt = view.getFloat64(1);
  assert(offset === bytes.length && Math.abs(expiresAt) <= LATEST_TIME);
  return { value, attachments, expiresAt: expiresAt || undefined };
}

interface SetOptions {
  attachments?: Attachments;
  /** From `at` on the value reads as absent; KV removes it some time later. */
  expiry?: { at: number; now: number };
}

/** Adds the writing of a JSON `value` to `op`. */
export function setValue(
  op: Deno.AtomicOperation,
  key: Deno.KvKey,
  value: unknown,
  { attachments = {}, expiry }: SetOptions = {},
): Deno.AtomicOperation {
  const bytes = encodeValue({ value, attachments, expiresAt: expiry?.at });
  return op.set(key, bytes, { expireIn: expiry && expireIn(expiry) });
}

/** An expiry as KV takes it: whole milliseconds from now. */
export function expireIn(
  { at, now }: { at?: number; now: number },
): number | undefined {
  return at === undefined ? undefined : Math.max(0, Math.ceil(at - now));
}

function toEntry<T>(
  { key, versionstamp, value }: Deno.KvEntryMaybe<Uint8Array>,
  now: number,
): Entry<T | null> {
  const stored = value && decodeValue<T>(value);
  return stored && now < (stored.expiresAt ?? Infinity)
    ? { key, versionstamp, ...stored }
    : { key, versionstamp, value: null, attachments: {} };
}

/** An absent or expired value reads as null. */
export async function readValue<T>(
  store: Store,
  key: Deno.KvKey,
): Promise<Entry<T | null>> {
  return toEntry(await store.kv.get(key), store.now());
}

export async function readValues<T>(
  store: Store,
  keys: Deno.KvKey[],
): Promise<Entry<T | null>[]> {
  const entries = await store.kv.getMany(keys);
  const now = store.now();
  return entries.map((entry) => toEntry(entry, now));
}

/** The values in a range. Expired ones count towards `limit` but are left out. */
export async function* listValues<T>(
  store: Store,
  selector: Deno.KvListSelector,
  options?: { limit?: number; reverse?: boolean; pageSize?: number },
): AsyncGenerator<Entry<T>> {
  for await (const page of store.kv.pages(selector, options)) {
    const now = store.now();
    for (const raw of page) {
      const entry = toEntry<T>(raw, now);
      if (entry.value !== null) yield entry as Entry<T>;
    }
  }
}

/** The value with the greatest key under `prefix`. */
export async function lastValue<T>(
  store: Store,
  prefix: Deno.KvKey,
): Promise<Entry<T> | undefined> {
  const last = listValues<T>(store, { prefix }, { reverse: true, limit: 1 });
  return (await Array.fromAsync(last))[0];
}
