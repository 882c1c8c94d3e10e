/** A login is one browser's sign-in. Its cookie is `<user id>.<secret>`. */
import { DAY_MS } from "@/lib/record/time.ts";
import { type Cookie, readCookie, withCookie } from "../http/cookies.ts";
import { randomSecret, sha256 } from "../secrets.ts";
import type { Settings } from "../settings.ts";
import { key } from "../store/keys.ts";
import { commitOrRetry, type Database } from "../store/kv.ts";
import type { Key } from "../store/store.ts";
import { readSound, setValue } from "../store/values.ts";
import { checkAccount } from "./authors.ts";
import type { User } from "./users.ts";

export const LOGIN_COOKIE: Cookie = {
  name: "firewriter_login",
  path: "/",
  maxAgeMs: 30 * DAY_MS,
};

/**
 * A page that signs out may have no network, and cannot remove the login's cookie.
 * So it sets this one to `leave_here` or `leave_everywhere`, and the first request
 * that carries it ends the login. Safari drops a cookie that a page has set after
 * a week, so its absence ends the login too, but only beside `PAIRED_COOKIE`: a
 * program may keep the login's cookie alone.
 */
const STAYING_COOKIE: Cookie = {
  ...LOGIN_COOKIE,
  name: "firewriter_staying",
  isForScripts: true,
};
const PAIRED_COOKIE: Cookie = { ...LOGIN_COOKIE, name: "firewriter_paired" };

/** Returns the value for the login cookie. */
export function createLogin(db: Database, user: User): Promise<string> {
  return db.kv.transact(user.id, async () => {
    const secret = randomSecret();
    const now = db.now();
    const op = db.kv.atomic();
    await checkAccount(db, op, user.id);
    setValue(op, key("logins", user.id, sha256(secret)), now, {
      expiry: { at: now + LOGIN_COOKIE.maxAgeMs, now },
    });
    await commitOrRetry(op);
    return `${user.id}.${secret}`;
  });
}

function keysOf(req: Request): [Key, Key] | undefined {
  const [, userId, secret] = /^([\da-f-]{36})\.([\da-f]{64})$/
    .exec(readCookie(req, LOGIN_COOKIE) ?? "") ?? [];
  if (!secret) return;
  return [key("logins", userId, sha256(secret)), key("users", userId)];
}

/** Whom the request's cookie signs in. Without a cookie, KV is not asked. */
export async function authenticate(
  db: Database,
  req: Request,
): Promise<User | null> {
  const keys = keysOf(req);
  if (!keys) return null;
  const [login, user] = await readSound(db, keys);
  if (login.value === null || user.value === null) return null;
  const staying = readCookie(req, STAYING_COOKIE);
  const hasLeft = staying?.startsWith("leave_") ??
    readCookie(req, PAIRED_COOKIE) !== undefined;
  if (!hasLeft) return user.value as User;
  if (staying === "leave_everywhere") {
    await endAllLogins(db, user.value as User);
  } else await endLogin(db, req);
  return null;
}

export async function endLogin(db: Database, req: Request): Promise<void> {
  const keys = keysOf(req);
  if (keys) await db.kv.atomic().delete(keys[0]).commit();
}

export function endAllLogins(db: Database, user: User): Promise<void> {
  return db.kv.deleteAll(key("logins", user.id));
}

/** `{ok: true}`, taking the login cookie away. */
export function signedOutResponse(settings: Settings): Response {
  return withLogin(Response.json({ ok: true }), settings, null);
}

/** Signs the browser in, or out with null. Either ends a sign-out under way. */
export function withLogin(
  response: Response,
  settings: Settings,
  login: string | null,
): Response {
  withCookie(response, settings, LOGIN_COOKIE, login);
  for (const cookie of [STAYING_COOKIE, PAIRED_COOKIE]) {
    withCookie(response, settings, cookie, login && "this_browser");
  }
  return response;
}
