/** The devices, passkeys and tokens of an account, and adding a device. */
import type { WrappedKey } from "@/lib/encryption/shapes.ts";
import type {
  Device,
  NewPairing,
  Pairing,
  Passkey,
  Token,
} from "@/lib/record/access.ts";
import { sleep } from "@/lib/record/time.ts";
import { api, type ApiError } from "../platform/api.ts";
import type { Author } from "../replica/authors.ts";
import { noteSignIn } from "./account.ts";

const POLL_MS = 1000;

interface Lists {
  devices: Device[];
  passkeys: Passkey<WrappedKey>[];
  tokens: Token[];
}

export async function list<Kind extends keyof Lists>(
  author: Author,
  kind: Kind,
): Promise<Lists[Kind]> {
  return (await api<Lists>("GET", `/api/${kind}`, { userId: author.id }))[kind];
}

export async function remove(
  author: Author,
  kind: keyof Lists | "pairings",
  id: string,
): Promise<void> {
  await api("DELETE", `/api/${kind}/${id}`, { userId: author.id });
}

export function createToken(
  author: Author,
  body: Pick<Token, "name" | "scope">,
): Promise<{ id: string; token: string }> {
  return api("POST", "/api/tokens", { body, userId: author.id });
}

/** Browsers offer passkeys only over HTTPS or at localhost, and never at an IP address. */
export function canUsePasskeys(): boolean {
  return "PublicKeyCredential" in globalThis &&
    !/^[\d.]+$|^\[/.test(location.hostname);
}

/** Asks until there is an answer. A phone that is picked up may be offline for a moment. */
async function poll<T>(
  ask: () => Promise<T | false | null>,
  signal?: AbortSignal,
): Promise<T> {
  for (;; await sleep(POLL_MS)) {
    signal?.throwIfAborted();
    const answer = await ask().catch((error: ApiError) => {
      if (error.status >= 400 && error.status < 500) throw error;
    });
    if (answer) return answer;
  }
}

export function startPairing(author: Author): Promise<NewPairing> {
  return api("POST", "/api/pairings", { userId: author.id });
}

/** The device that gives this code. It fails once the code has run out or is cancelled. */
export function waitForDevice(
  id: string,
): Promise<NonNullable<Pairing["device"]>> {
  return poll(async () =>
    (await api<Pairing>("GET", `/api/pairings/${id}`)).device
  );
}

/** Resolves when the new device has taken its login, or can no longer do so. */
export async function letDeviceIn(author: Author, id: string): Promise<void> {
  const path = `/api/pairings/${id}`;
  await api("PUT", path, { userId: author.id });
  await poll(() => api("GET", path).then(() => false)).catch(() => {});
}

/** On the new device. Returns what it shows while it waits. */
export function giveCode(
  code: string,
): Promise<{ number: number; email: string }> {
  return api("POST", "/api/auth/pairing", { body: { code } });
}

export async function waitToBeLetIn(signal: AbortSignal): Promise<void> {
  const finish = () => api<{ ok: boolean }>("POST", "/api/auth/pairing/finish");
  await poll(async () => (await finish()).ok, signal);
  await noteSignIn();
}
