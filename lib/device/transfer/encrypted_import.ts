/** Importing an export whose records are age files. */
import { filesOf, type KeyPair, withFields } from "@/lib/encryption/shapes.ts";
import type { ImportReading } from "@/lib/transfer/import.ts";
import { decryptorOf } from "../keys/decrypt.ts";
import { loadAge } from "../keys/encrypt.ts";

const RECOVERY_BYTES = 2000;
/** Among more files than this, a recovery file is looked for only by its name. */
const FEW_FILES = 20;

/** A recovery file opens the others, and must never be imported as writing. */
export async function sortOutKeys(
  files: File[],
): Promise<{ recoveryKeys: KeyPair[]; others: File[] }> {
  const recoveryKeys: KeyPair[] = [];
  const others: File[] = [];
  for (const file of files) {
    const mayBe = file.size < RECOVERY_BYTES &&
      (files.length <= FEW_FILES || /recovery/i.test(file.name));
    const text = mayBe ? await file.text().catch(() => "") : "";
    const keys = /AGE-SECRET-KEY-1/i.test(text.replaceAll("\0", ""))
      ? await (await loadAge()).keysIn(text)
      : [];
    if (keys.length > 0) recoveryKeys.push(...keys);
    else others.push(file);
  }
  return { recoveryKeys, others };
}

/** A record or name that none of the keys opens becomes a problem. */
export async function decryptReading(
  reading: ImportReading,
  secrets: KeyPair[],
): Promise<ImportReading> {
  const decrypt = decryptorOf({ secrets });
  const result: ImportReading = { ...reading, records: [], pieces: [] };
  let keyless = 0;
  const open = (source: string, files: string[]) =>
    decrypt(files).catch((error) => {
      const message = "Its encrypted file is damaged.";
      if (secrets.length === 0 || error.reason === "other key") keyless++;
      else result.problems.push({ source, message });
    });
  for (const record of reading.records) {
    const files = filesOf(record);
    if (files.length === 0) result.records.push(record);
    else {
      const fields = await open(`The record of ${record.day}`, files);
      if (fields) result.records.push(withFields(record, fields));
    }
  }
  for (const { encrypted_title: file, ...piece } of reading.pieces) {
    const fields = file ? await open("A piece’s name", [file]) : undefined;
    result.pieces.push({ ...piece, title: fields?.title ?? piece.title });
  }
  if (keyless > 0) {
    result.problems.push({
      source: `${keyless} of its records and names`,
      message:
        "They are encrypted. Choose the export again, together with its recovery file.",
    });
  }
  return result;
}
