/** The routes for the ways into an account, besides mail. No token may call them. */
import { z } from "zod";
import * as access from "../access/schemas.ts";
import { okReply } from "../accounts/schemas.ts";
import { wrappedKey } from "../encryption/schemas.ts";
import { NOT_FOUND, type Operation } from "./operations.ts";

const BY_ID = {
  auth: "required",
  reply: okReply,
  statuses: NOT_FOUND,
} as const;

const webAuthnOptions = z.looseObject({ challenge: z.string() });

export const ACCESS_OPERATIONS: Record<string, Operation> = {
  listDevices: {
    route: "GET /api/devices",
    summary: "List the browsers that are signed in",
    auth: "required",
    reply: access.devicesReply,
  },
  signDeviceOut: {
    route: "DELETE /api/devices/{id}",
    summary: "Sign one browser out",
    ...BY_ID,
  },
  startPairing: {
    route: "POST /api/pairings",
    summary: "Get a code with which to add a device",
    auth: "required",
    reply: access.newPairingReply,
  },
  viewPairing: {
    route: "GET /api/pairings/{id}",
    summary: "See which device has given the code",
    ...BY_ID,
    reply: access.pairingReply,
  },
  confirmPairing: {
    route: "PUT /api/pairings/{id}",
    summary: "Let that device in",
    ...BY_ID,
  },
  cancelPairing: {
    route: "DELETE /api/pairings/{id}",
    summary: "Cancel the code",
    ...BY_ID,
  },
  claimPairing: {
    route: "POST /api/auth/pairing",
    summary: "Give the code, on the new device",
    body: access.claimRequest,
    reply: access.claimReply,
  },
  finishPairing: {
    route: "POST /api/auth/pairing/finish",
    summary: "Sign in. Until the other device has confirmed, ok is false",
    reply: z.object({ ok: z.boolean() }),
  },
  listPasskeys: {
    route: "GET /api/passkeys",
    summary: "List passkeys",
    auth: "required",
    reply: access.passkeysReply,
  },
  getOptionsToAddPasskey: {
    route: "POST /api/passkeys/options",
    summary: "Get WebAuthn's options for making a passkey",
    auth: "required",
    reply: webAuthnOptions,
  },
  addPasskey: {
    route: "POST /api/passkeys",
    summary: "Add the passkey that was made",
    auth: "required",
    body: access.newPasskey,
    reply: access.newTokenReply.pick({ id: true }),
  },
  savePasskeysKey: {
    route: "PUT /api/passkeys/{id}",
    summary: "Keep the diary's key, encrypted to this passkey",
    ...BY_ID,
    body: wrappedKey,
  },
  removePasskey: {
    route: "DELETE /api/passkeys/{id}",
    summary: "Remove a passkey",
    ...BY_ID,
  },
  getOptionsToSignIn: {
    route: "POST /api/auth/passkey/options",
    summary: "Get WebAuthn's options for signing in",
    reply: webAuthnOptions,
  },
  signInWithPasskey: {
    route: "POST /api/auth/passkey",
    summary: "Sign in with a passkey's answer",
    body: access.passkeyAnswer,
    reply: okReply,
  },
  createToken: {
    route: "POST /api/tokens",
    summary: "Make a personal token. It is shown this once",
    auth: "required",
    body: access.tokenRequest,
    reply: access.newTokenReply,
    statuses: { 409: "The account has too many." },
  },
  listTokens: {
    route: "GET /api/tokens",
    summary: "List personal tokens, newest first",
    auth: "required",
    reply: access.tokensReply,
  },
  revokeToken: {
    route: "DELETE /api/tokens/{id}",
    summary: "Revoke a personal token",
    ...BY_ID,
  },
};
