/** What is encrypted, as files of an export that the `age` command opens. */
import { fromBase64 } from "@exodus/bytes/base64.js";
import { type Keys, keysOf } from "@/lib/encryption/shapes.ts";
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import type { ZipInput } from "./zip_writer.ts";

/** The JSON file holds these too, so an import passes over them. */
export const AGE_FILE = /(^|\/)((writing|notes)\/\d{4}|keys)\/[^/]+\.age$/;

export function* ageFiles(record: AnnotatedRecord): Generator<ZipInput> {
  const { id, day, created_at: modifiedAt } = record;
  const stem = `${day.slice(0, 4)}/${day}-${id}`;
  const files = {
    [`writing/${stem}.age`]: record.encrypted,
    [`notes/${stem}.observation.age`]: record.encrypted_observation,
    [`notes/${stem}.reflection.age`]: record.encrypted_reflection,
  };
  for (const [name, file] of Object.entries(files)) {
    if (file) yield { name, modifiedAt, text: fromBase64(file) };
  }
}

/**
 * The secret keys under their passphrases, so that the export opens without a
 * recovery file. The newest is `keys/1.age`.
 */
export function keyFiles(
  keys: Keys | undefined,
  modifiedAt: number,
): ZipInput[] {
  return keysOf(keys).map(({ wrapped_identity: text }, i) => (
    { name: `keys/${i + 1}.age`, modifiedAt, text }
  ));
}
