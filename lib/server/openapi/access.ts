/** The routes for the ways into an account, besides mail. No token may call them. */
import * as access from "../access/schemas.ts";
import { okReply } from "../accounts/schemas.ts";
import { NOT_FOUND, type Operation } from "./operations.ts";

const REMOVAL = {
  auth: "required",
  reply: okReply,
  statuses: NOT_FOUND,
} as const;

export const ACCESS_OPERATIONS: Record<string, Operation> = {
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
    ...REMOVAL,
  },
};
