/**
 * Signing in by mail. A link's token and the cookie of the browser that asked
 * for it are each an address id followed by a secret of their own.
 *
 * @module
 */
import { randomInt } from "node:crypto";
import { DAY_MS, MINUTE_MS } from "@/lib/record/time.ts";
import { ApiError } from "../errors.ts";
import { type Cookie, readCookie, withCookie } from "../http/cookies.ts";
import type { Mailer } from "../mail/message.ts";
import { countUse, type RateLimit } from "../rate_limits.ts";
import { randomSecret, sha256 } from "../secrets.ts";
import type { Configured } from "../configured.ts";
import type { Settings } from "../settings.ts";
import { key } from "../store/keys.ts";
import { commitOrRetry, type Database } from "../store/kv.ts";
import { type Entry, listSound, readValue, setValue } from "../store/values.ts";
import { createLogin, withLogin } from "./logins.ts";
import { KNOWN_COOKIE, knownMark, spendMail } from "./mail_limits.ts";
import { addressId, findOrCreateUser } from "./users.ts";

export const LINK_MINUTES = 15;

export const ASKER_COOKIE: Cookie = {
  name: "firewriter_sign_in",
  path: "/api/auth",
  maxAgeMs: LINK_MINUTES * MINUTE_MS,
};

/** Six digits are only safe behind this limit, so RATE_LIMITS cannot lift it. */
const WRONG_CODES: RateLimit = {
  name: "wrong_codes",
  max: 10,
  windowMs: DAY_MS,
  description: "ten wrong codes a day",
};

/** The values of the cookies that a sign-in sets. */
interface SignIn {
  login: string;
  known: string;
}

interface Link {
  email: string;
  /** The hash of the asker's secret. */
  asker: string;
  /** Hashed with that secret: a million codes alone are soon tried. */
  code: string;
}

function split(text = ""): { address?: string; secret?: string } {
  const [, address, secret] = /^([\da-f]{32})([\da-f]{64})$/.exec(text) ?? [];
  return { address, secret };
}

function askerOf(req: Request): { address?: string; secret?: string } {
  return split(readCookie(req, ASKER_COOKIE));
}

/** Mails a link and a code. Returns the value for the asker's cookie. */
export async function requestSignIn(
  services: Configured & { mailer: Mailer },
  req: Request,
  { email, ip }: { email: string; ip: string },
): Promise<string> {
  const address = addressId(email);
  const neededUntil = await spendMail(services, req, { email, ip }) ?? 0;
  // A browser that asks again keeps its secret, so its first mail still works.
  const asker = askerOf(req).secret ?? randomSecret();
  const secret = randomSecret();
  const code = String(randomInt(1_000_000)).padStart(6, "0");
  const link: Link = {
    email,
    asker: sha256(asker),
    code: sha256(asker + code),
  };
  const now = services.now();
  const at = Math.max(now + LINK_MINUTES * MINUTE_MS, neededUntil);
  const linkKey = key("links", address, sha256(secret));
  await setValue(services.kv.atomic(), linkKey, link, {
    expiry: { at, now },
  }).commit();

  const { appUrl } = services.settings;
  const url = `${appUrl}/api/auth/verify?token=${address}${secret}`;
  try {
    const validMinutes = Math.floor((at - now) / MINUTE_MS);
    await services.mailer({ to: email, url, code, validMinutes });
  } catch (cause) {
    throw new ApiError(
      502,
      "mail_failed",
      "The sign-in mail could not be sent. Try again later, or tell the site's owner.",
      { cause },
    );
  }
  return address + asker;
}

/** The link of this token, unless it is spent or expired. Spends nothing. */
export async function findLink(
  db: Database,
  token: string | undefined,
): Promise<Entry<Link> | undefined> {
  const { address, secret } = split(token);
  if (!address || !secret) return;
  const link = await readValue(db, key("links", address, sha256(secret)));
  return link.value ? link as Entry<Link> : undefined;
}

export function isAsker(req: Request, link: Link): boolean {
  const { secret } = askerOf(req);
  return secret !== undefined && sha256(secret) === link.asker;
}

/** Spends the link for a login, unless another request has just done so. */
export async function redeemLink(
  db: Database,
  link: Entry<Link>,
): Promise<SignIn | undefined> {
  const { ok } = await db.kv.atomic().check(link).delete(link.key).commit();
  return ok ? logIn(db, link.value) : undefined;
}

/** Spends the link that goes with `code` for a login. */
export async function redeemCode(
  db: Database,
  req: Request,
  code: string,
): Promise<SignIn> {
  const { address, secret } = askerOf(req);
  if (!address) throw noCodeWaiting();
  const link = await db.kv.transact(address, async () => {
    const prefix = key("links", address);
    const links = (await Array.fromAsync(listSound<Link>(db, { prefix })))
      .filter(({ value }) => isAsker(req, value));
    if (links.length === 0) throw noCodeWaiting();
    const match = links.find((l) => l.value.code === sha256(secret + code));
    // A right code is checked against the count too, or guesses could race it.
    const op = db.kv.atomic();
    const waitMs = await countUse(
      db,
      op,
      [WRONG_CODES, address],
      { amount: match ? 0 : 1 },
    );
    if (waitMs !== undefined) throw codesOff(waitMs);
    if (match) op.check(match).delete(match.key);
    await commitOrRetry(op);
    return match?.value;
  });
  if (!link) throw new ApiError(400, "wrong_code", "That is not the code.");
  return logIn(db, link);
}

async function logIn(db: Database, { email }: Link): Promise<SignIn> {
  const user = await findOrCreateUser(db, email);
  return { login: await createLogin(db, user), known: knownMark(user) };
}

export function withSignIn(
  response: Response,
  settings: Settings,
  { login, known }: SignIn,
): Response {
  withLogin(response, settings, login);
  return withCookie(response, settings, KNOWN_COOKIE, known);
}

function noCodeWaiting(): ApiError {
  return new ApiError(
    400,
    "code_expired",
    `A code works for ${LINK_MINUTES} minutes, in the browser that asked for it. Ask for a new one.`,
  );
}

function codesOff(waitMs: number): ApiError {
  return new ApiError(
    429,
    "codes_off",
    `The limit is ${WRONG_CODES.description}. Use the link in the mail instead.`,
    { retryAfterSeconds: Math.ceil(waitMs / 1000) },
  );
}
