/** Importing an export whose records are age files. */
import { filesOf, type KeyPair, withFields } from "@/lib/encryption/shapes.ts";
import type { ImportReading } from "@/lib/transfer/import.ts";
import { loadAge } from "../encryption/sending.ts";
import { keyring } from "../encryption/stores.ts";

const RECOVERY_BYTES = 2000;
/** Among more files than this, only its name gives a recovery file away. */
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
      ? await (await import("@/lib/encryption/keys.ts")).keysIn(text)
      : [];
    if (keys.length > 0) recoveryKeys.push(...keys);
    else others.push(file);
  }
  return { recoveryKeys, others };
}

/** Opens it with these keys or this browser's. What stays shut becomes a problem. */
export async function decryptReading(
  reading: ImportReading,
  recoveryKeys: KeyPair[],
): Promise<ImportReading> {
  const isEncrypted = reading.records.some((one) => filesOf(one).length > 0) ||
    reading.pieces.some(({ encrypted_title }) => encrypted_title);
  if (!isEncrypted) return reading;
  const decrypt = (await loadAge()).createDecrypt(
    [...recoveryKeys, ...keyring.value.pairs].map(({ identity }) => identity),
  );
  const result: ImportReading = { ...reading, records: [], pieces: [] };
  let keyless = 0;
  const open = (source: string, files: string[]) =>
    decrypt(files).catch((error) => {
      const message = "Its encrypted file is damaged.";
      if (error.reason === "other key") keyless++;
      else result.problems.push({ source, message });
    });
  for (const record of reading.records) {
    const fields = await open(`The record of ${record.day}`, filesOf(record));
    if (fields) result.records.push(withFields(record, fields));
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
