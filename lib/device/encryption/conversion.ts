/** Asks the server for the steps of a conversion, and decrypts what it hands over. */
import { signal } from "@preact/signals";
import type {
  ConversionStep,
  EncryptionState,
  Opened,
  Pending,
} from "@/lib/encryption/shapes.ts";
import { api, messageOf } from "../api.ts";
import { account, storedAccount } from "../state.ts";
import { announce } from "../tabs.ts";
import { decrypt } from "./reading.ts";
import { isLocked, keyChange } from "./status.ts";

export const progress = signal<
  { done: number; total: number; problem?: string }
>({
  done: 0,
  total: 0,
});

const RETRY_MS = 5000;
/** The API takes 4 MB, and a character is at most three bytes of UTF-8. */
const ANSWER_CHARACTERS = 1_000_000;

let running: Promise<void> | undefined;

/** Goes on until it is done, or needs the writer. Never fails. */
export function convert(): Promise<void> {
  return running ??= takeSteps().catch((error) => {
    progress.value = { ...progress.value, problem: messageOf(error) };
    setTimeout(convert, RETRY_MS);
  }).finally(() => running = undefined);
}

async function takeSteps(): Promise<void> {
  const userId = account.value?.id;
  let opened: Opened[] = [];
  while (userId && account.value?.id === userId && mayGoOn()) {
    const { encryption, done, total, pending } = await api<ConversionStep>(
      "POST",
      "/api/encryption/conversion",
      { body: { opened }, userId },
    );
    progress.value = { done, total };
    await noteEncryption(userId, encryption);
    if (!encryption.is_converting) announce();
    opened = mayGoOn() ? await openSome(pending) : [];
  }
}

/** The server's word alone must never make a browser hand over what it decrypts. */
function mayGoOn(): boolean {
  const encryption = account.value?.encryption;
  if (!encryption?.is_converting || keyChange.value) return false;
  return encryption.recipient !== null || !isLocked.value;
}

/** As many as one request holds. The server hands over the others again. */
async function openSome(pending: Pending[]): Promise<Opened[]> {
  if (account.value?.encryption?.recipient) return [];
  const opened = await Promise.all(pending.map(async ({ files, ...one }) => {
    const fields = await decrypt(files).catch((error) => {
      if (error.name !== "Undecryptable") throw error;
      return null;
    });
    return { ...one, fields };
  }));
  let characters = 0;
  return opened.filter((one, i) => {
    characters += JSON.stringify(one).length;
    return i === 0 || characters <= ANSWER_CHARACTERS;
  });
}

/** Takes the server's answer in place of what it last said. */
export function noteEncryption(
  userId: string,
  encryption: EncryptionState,
): Promise<void> {
  return storedAccount.update((now) =>
    now?.id === userId ? { ...now, encryption } : now
  ).catch(() => {});
}
