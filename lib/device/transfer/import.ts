/** Reads chosen files, and stores them in the account or on this device. */
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import {
  type ImportOptions,
  type ImportReading,
  type Problem,
  readImport,
} from "@/lib/transfer/import.ts";
import { unnamedAmong } from "@/lib/transfer/piece_names.ts";
import { isClutter } from "@/lib/transfer/file_kinds.ts";
import type { RecordPage } from "@/lib/record/listing.ts";
import type { StoredRecord } from "@/lib/transfer/known.ts";
import { fetchRecords } from "@/lib/device/history/merge.ts";
import { openAll } from "@/lib/device/history/texts.ts";
import { messageOf } from "@/lib/device/api.ts";
import {
  addLocal,
  type Author,
  eachLocal,
  isVisibleTo,
} from "@/lib/device/records/local.ts";
import { chooseDayEnd } from "@/lib/device/account/day_end.ts";
import { namePieces } from "@/lib/device/pieces/names.ts";
import { fetchPieces, sendNaming } from "@/lib/device/pieces/requests.ts";
import { guestNames } from "@/lib/device/pieces/stores.ts";
import { deviceTimeZone } from "@/lib/device/preferences.ts";
import { uploadMany } from "@/lib/device/outbox/upload.ts";
import { refreshWeapons, saveWeapon } from "@/lib/device/account/weapons.ts";
import { type Account, preferences, RACK_SIZE } from "@/lib/device/state.ts";
import { isSameWeapon, parseWeapon, type Weapon } from "@/lib/record/weapon.ts";
import { decryptReading, sortOutKeys } from "./encrypted_import.ts";

export type Watch = Pick<ImportOptions, "onProgress" | "signal">;

/** What the writer has decided, in answer to a question or the preview. */
export interface Choices
  extends Pick<ImportOptions, "dateOrder" | "keepWhole" | "skipUndated"> {
  encoding?: { name: string; paths: Set<string> };
}

export interface ImportResult {
  added: number;
  /** Records that were there already. */
  known: number;
  weapons: number;
  problems: Problem[];
  /** Why it ended early. What was stored until then stays. */
  stoppedBy?: string;
}

/** Few enough to ask about in one address, or to pack without freezing the page. */
const BATCH = 100;

export async function readFiles(
  files: File[],
  account: Account | null,
  { encoding, ...options }: Watch & Choices,
): Promise<ImportReading> {
  const { recoveryKeys, others } = await sortOutKeys(files);
  const named = others.map((file) => ({
    name: file.webkitRelativePath || file.name,
    blob: file,
    modifiedAt: file.lastModified,
  }));
  // A chosen folder may itself be hidden.
  const wanted = named.filter(({ name }) =>
    !isClutter(name.slice(name.indexOf("/") + 1))
  );
  const reading = await readImport(wanted, {
    ...options,
    timeZone: deviceTimeZone(),
    now: Date.now(),
    encodingOf: (path) => encoding?.paths.has(path) ? encoding.name : undefined,
    stored: () => storedRecords(account, options.signal),
  });
  return decryptReading(reading, recoveryKeys);
}

/** Every record that is already where the import would go. */
async function* storedRecords(
  account: Account | null,
  signal?: AbortSignal,
): AsyncGenerator<StoredRecord> {
  const onServer = new Set<string>();
  for (let cursor: string | null = ""; account && cursor !== null;) {
    const filters = {
      with: "text",
      limit: `${BATCH}`,
      ...cursor && { cursor },
    };
    const page: RecordPage = await fetchRecords(account, filters, signal);
    for (const record of page.sessions) {
      onServer.add(record.id);
      yield { ...record, text: record.text ?? "" };
    }
    cursor = page.cursor;
  }
  const here = await Array.fromAsync(eachLocal()).catch(() => []);
  for (const local of here) {
    const isWanted = isVisibleTo(local, account) &&
      (!account || local.status === "device-only");
    if (!isWanted || onServer.has(local.summary.id)) continue;
    const [opened] =
      (await openAll([{ summary: local.summary, local }])).records;
    yield opened ?? { ...local.summary, text: "" };
  }
}

export async function storeImport(
  { records, known, weapons, pieces, dayEndsAt }: ImportReading,
  account: Author | null,
  { onProgress, signal }: Watch,
): Promise<ImportResult> {
  const result: ImportResult = {
    added: 0,
    known: known.length,
    weapons: 0,
    problems: [],
  };
  const steps = account
    ? sendToAccount(records, account, result)
    : keepOnDevice(records, result);
  try {
    for await (const done of steps) {
      onProgress?.(done / records.length);
      if (done < records.length) signal?.throwIfAborted();
    }
    await restoreWeapons(weapons, result);
    await restorePieces(pieces, account);
    if (dayEndsAt && !preferences.value.dayEndsAt) {
      await chooseDayEnd(dayEndsAt);
    }
  } catch (error) {
    result.stoppedBy = signal?.aborted ? "You stopped it." : messageOf(error);
  }
  return result;
}

/** Both of these count into `result`, and yield how many records are done. */
async function* sendToAccount(
  records: AnnotatedRecord[],
  account: Author,
  result: ImportResult,
): AsyncGenerator<number> {
  let done = 0;
  for await (const answers of uploadMany(records, account)) {
    for (const { status, error = `Refused (${status}).` } of answers) {
      const { day, title } = records[done++];
      if (status === 201) result.added++;
      else if (status === 200) result.known++;
      else {
        const source = title ? `${day}, ${title}` : day;
        result.problems.push({ source, message: error });
      }
    }
    yield done;
  }
}

async function* keepOnDevice(
  records: AnnotatedRecord[],
  result: ImportResult,
): AsyncGenerator<number> {
  navigator.storage?.persist?.().catch(() => {});
  for (let at = 0; at < records.length; at += BATCH) {
    const batch = records.slice(at, at + BATCH);
    const added = await addLocal(batch, null);
    result.added += added;
    result.known += batch.length - added;
    yield at + batch.length;
  }
}

async function restorePieces(
  exported: ImportReading["pieces"],
  account: Author | null,
): Promise<void> {
  if (exported.length === 0) return;
  const present = account
    ? await fetchPieces(account)
    : (await guestNames.load()).names;
  const missing = unnamedAmong(exported, present);
  if (!account) return namePieces(missing, null);
  for (const naming of missing) await sendNaming(account, naming);
}

/** Adds the weapons that are missing. One that is already active stays so. */
async function restoreWeapons(
  exported: ImportReading["weapons"],
  result: ImportResult,
): Promise<void> {
  if (exported.length === 0) return;
  const present = await refreshWeapons();
  const missing: Weapon[] = [];
  for (const draft of exported) {
    try {
      const weapon = parseWeapon(draft);
      const isSame = (other: Weapon) => isSameWeapon(weapon, other);
      if (present.some(isSame) || missing.some(isSame)) continue;
      if (present.length + missing.length >= RACK_SIZE) {
        throw new RangeError(`The armory holds ${RACK_SIZE} weapons.`);
      }
      missing.push(weapon);
    } catch (error) {
      const source = `The weapon ${draft.name.slice(0, 60)}`;
      result.problems.push({ source, message: messageOf(error) });
    }
  }
  if (missing.length === 0) return;
  await saveWeapon(...missing.toReversed(), ...present.slice(0, 1));
  result.weapons = missing.length;
}
