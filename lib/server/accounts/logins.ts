/** A login is one browser's sign-in. Its cookie is `<user id>.<secret>`. */
import { DAY_MS } from "@/lib/record/time.ts";
import { type Cookie, readCookie, withCookie } from "../http/cookies.ts";
import { key } from "@/lib/server/store/keys.ts";
import { commitOrRetry } from "@/lib/server/store/kv.ts";
import { readValues, setValue } from "@/lib/server/store/values.ts";
import { randomSecret, sha256 } from "../secrets.ts";
import type { Store } from "../services.ts";
import type { Settings } from "../settings.ts";
import { checkAccount, type User } from "./users.ts";

export const LOGIN_COOKIE: Cookie = {
  name: "firewriter_login",
  path: "/",
  maxAgeMs: 30 * DAY_MS,
};

/** Returns the value for the login cookie. */
export function createLogin(store: Store, user: User): Promise<string> {
  return store.kv.transact(user.id, async () => {
    const secret = randomSecret();
    const now = store.now();
    const op = store.kv.atomic();
    await checkAccount(store, op, user.id);
    setValue(op, key("logins", user.id, sha256(secret)), now, {
      expiry: { at: now + LOGIN_COOKIE.maxAgeMs, now },
    });
    await commitOrRetry(op);
    return `${user.id}.${secret}`;
  });
}

function keysOf(req: Request): [Deno.KvKey, Deno.KvKey] | undefined {
  const [, userId, secret] = /^([\da-f-]{36})\.([\da-f]{64})$/
    .exec(readCookie(req, LOGIN_COOKIE) ?? "") ?? [];
  if (!secret) return;
  return [key("logins", userId, sha256(secret)), key("users", userId)];
}

/** Whom the request's cookie signs in. Without a cookie, KV is not asked. */
export async function authenticate(
  store: Store,
  req: Request,
): Promise<User | null> {
  const keys = keysOf(req);
  if (!keys) return null;
  const [login, user] = await readValues(store, keys);
  return login.value === null ? null : user.value as User | null;
}

export async function endLogin(store: Store, req: Request): Promise<void> {
  const keys = keysOf(req);
  if (keys) await store.kv.atomic().delete(keys[0]).commit();
}

export function endAllLogins(store: Store, user: User): Promise<void> {
  return store.kv.deleteAll(key("logins", user.id));
}

/** `{ok: true}`, signing the browser in with `login`, or out if it is null. */
export function loginResponse(
  settings: Settings,
  login: string | null,
): Response {
  return withCookie(Response.json({ ok: true }), settings, LOGIN_COOKIE, login);
}
