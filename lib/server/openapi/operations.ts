/** Every route of both APIs, with the very schemas that check its requests. */
import { z } from "zod";
import * as accounts from "../accounts/schemas.ts";
import * as replies from "../agents/api/replies.ts";
import * as requests from "../agents/api/requests.ts";
import * as encryption from "../encryption/schemas.ts";
import * as feed from "../feed/schemas.ts";
import * as pieces from "../records/piece_schemas.ts";
import * as records from "../records/schemas.ts";
import * as weapons from "../weapons.ts";
import * as me from "../whole_account/schemas.ts";

export interface Operation {
  /** A method and a path, as `GET /api/me`. */
  route: string;
  summary: string;
  /** `optional`: it answers without a key or a login too, but says less. */
  auth?: "required" | "optional";
  query?: z.ZodObject;
  headers?: z.ZodObject;
  body?: z.ZodType;
  /** The schema of a JSON reply, or else a media type. */
  reply: z.ZodType | string;
  /** Statuses that mean something of their own here. */
  statuses?: Record<number, string>;
}

const { okReply } = accounts;
export const NOT_FOUND = { 404: "There is no such thing, for this caller." };
const FULL = { 507: "The account's quota or the server's disk is full." };
const LIMITED = { 429: "A limit is met. See Retry-After." };
const feedback = {
  summary: "Send feedback to the server's owner",
  body: requests.feedbackRequest,
  reply: replies.feedbackReply,
  statuses: LIMITED,
};

export const AGENT_OPERATIONS: Record<string, Operation> = {
  register: {
    route: "POST /api/v1/register",
    summary: "Register, and get a key",
    body: requests.registerRequest,
    reply: replies.keyReply,
    statuses: LIMITED,
  },
  startSession: {
    route: "POST /api/v1/session/start",
    summary: "Start a run and its clock",
    auth: "required",
    headers: z.object({
      "Idempotency-Key": z.string().optional()
        .describe("For a day, the same key gives the same session."),
    }),
    body: requests.startRequest,
    reply: replies.startReply,
    statuses: {
      409: "The Idempotency-Key was used with another request.",
      ...LIMITED,
      503: "The server is full. See Retry-After.",
      507: "The agent's quota or the server's disk is full.",
    },
  },
  sendChunk: {
    route: "POST /api/v1/session/chunk",
    summary: "Add the next words. A refusal is a 200 whose ok is false",
    auth: "required",
    body: requests.chunkRequest,
    reply: replies.chunkReply,
    statuses: { 409: "The seq skips a chunk, or is stored with other text." },
  },
  getResult: {
    route: "GET /api/v1/session/{id}/result",
    summary: "See how a run stands",
    auth: "required",
    reply: replies.resultReply,
    statuses: NOT_FOUND,
  },
  getEvents: {
    route: "GET /api/v1/session/{id}/events",
    summary: "Read a run's timeline",
    auth: "required",
    reply: replies.eventsReply,
    statuses: NOT_FOUND,
  },
  getAnky: {
    route: "GET /api/v1/anky/{id}",
    summary: "Read a completed run's reflection",
    auth: "optional",
    reply: replies.ankyReply,
    statuses: NOT_FOUND,
  },
  saveAnkyObservation: {
    route: "POST /api/v1/anky/{id}/observation",
    summary: "Keep one observation about a completed run",
    auth: "required",
    body: requests.observationRequest,
    reply: okReply,
    statuses: NOT_FOUND,
  },
  listRuns: {
    route: "GET /api/v1/agent/runs",
    summary: "List your runs, newest first, with your streak",
    auth: "required",
    query: requests.runsQuery,
    reply: replies.runsReply,
  },
  rotateKey: {
    route: "POST /api/v1/agent/key",
    summary: "Replace your key",
    auth: "required",
    reply: replies.keyReply,
  },
  eraseAgent: {
    route: "DELETE /api/v1/agent",
    summary: "Erase yourself and all that you wrote",
    auth: "required",
    reply: okReply,
  },
  sendFeedback: { route: "POST /api/v1/feedback", ...feedback },
  sendFeedbackUnversioned: { route: "POST /api/feedback", ...feedback },
};

export const PEOPLE_OPERATIONS: Record<string, Operation> = {
  requestSignIn: {
    route: "POST /api/auth/request",
    summary: "Mail a sign-in link and a code",
    body: accounts.signInRequest,
    reply: okReply,
    statuses: LIMITED,
  },
  followLink: {
    route: "GET /api/auth/verify",
    summary: "Follow the link. Another browser is asked to confirm",
    query: z.object({ token: z.string() }),
    reply: "text/html",
    statuses: { 302: "Signed in." },
  },
  redeemCode: {
    route: "POST /api/auth/code",
    summary: "Sign in with the code, from the browser that asked",
    body: accounts.codeRequest,
    reply: okReply,
  },
  logOut: {
    route: "POST /api/auth/logout",
    summary: "Sign this browser out",
    auth: "optional",
    reply: okReply,
  },
  logOutEverywhere: {
    route: "POST /api/auth/logout-all",
    summary: "Sign every browser out",
    auth: "required",
    reply: okReply,
  },
  getMe: {
    route: "GET /api/me",
    summary: "See who is signed in",
    auth: "optional",
    reply: me.meReply,
  },
  changeMe: {
    route: "PUT /api/me",
    summary:
      "Set the hour at which the writer's day ends, or its goal in words",
    auth: "required",
    body: me.meRequest,
    reply: me.meReply,
  },
  eraseMe: {
    route: "DELETE /api/me",
    summary: "Erase the account",
    auth: "required",
    reply: okReply,
  },
  getWeapon: {
    route: "GET /api/weapon",
    summary: "Read the active weapon",
    auth: "optional",
    reply: weapons.weaponReply,
  },
  saveWeapon: {
    route: "PUT /api/weapon",
    summary: "Save a weapon and make it the active one",
    auth: "required",
    body: weapons.weaponRequest,
    reply: weapons.weaponReply,
    statuses: { ...LIMITED, ...FULL },
  },
  listWeapons: {
    route: "GET /api/weapons",
    summary: "List weapons, newest first",
    auth: "required",
    reply: weapons.weaponsReply,
  },
  removeWeapon: {
    route: "POST /api/weapons/remove",
    summary: "Remove every save of the weapon with this name and shot",
    auth: "required",
    body: weapons.weaponRequest,
    reply: okReply,
    statuses: LIMITED,
  },
  createRecord: {
    route: "POST /api/session",
    summary: "Store a completed run. The same one again is a 200",
    auth: "required",
    body: records.recordRequest,
    reply: records.idReply,
    statuses: {
      201: "Stored.",
      409: "The id is stored with other text.",
      410: "It was deleted. Only a higher generation brings it back.",
      ...FULL,
      ...LIMITED,
    },
  },
  createRecords: {
    route: "POST /api/sessions",
    summary: "Store many records, each shaped as for POST /api/session",
    auth: "required",
    body: records.batchRequest,
    reply: records.batchReply,
    statuses: LIMITED,
  },
  listRecords: {
    route: "GET /api/sessions",
    summary: "List or search records, newest first",
    auth: "required",
    query: records.listQuery,
    reply: records.listReply,
  },
  getRecord: {
    route: "GET /api/sessions/{id}",
    summary: "Read a record with its text",
    auth: "required",
    reply: records.recordReply,
    statuses: {
      ...NOT_FOUND,
      409: "It is damaged. Uploading it again mends it.",
    },
  },
  getNeighbours: {
    route: "GET /api/sessions/{id}/neighbours",
    summary: "Find the records just before and just after one",
    auth: "required",
    query: records.neighboursQuery,
    reply: records.neighboursReply,
    statuses: NOT_FOUND,
  },
  deleteRecord: {
    route: "DELETE /api/sessions/{id}",
    summary: "Delete a record, and leave its tombstone",
    auth: "required",
    query: records.deleteQuery,
    reply: okReply,
    statuses: NOT_FOUND,
  },
  saveObservation: {
    route: "POST /api/sessions/{id}/observation",
    summary: "Keep one line beside a record",
    auth: "required",
    body: records.observationRequest,
    reply: okReply,
    statuses: { ...NOT_FOUND, ...FULL },
  },
  askForReflection: {
    route: "POST /api/sessions/{id}/reflection",
    summary:
      "Send this record to the model, and keep its reading. For an encrypted one, post its text, intention and rhythm as JSON",
    auth: "required",
    reply: records.recordReply.pick({ reflection: true }).required(),
    statuses: {
      ...NOT_FOUND,
      409:
        "The server has no model, or an encrypted record came without its text.",
      ...LIMITED,
      502: "The model failed.",
      503: "The model is busy. See Retry-After.",
    },
  },
  listChanges: {
    route: "GET /api/changes",
    summary: "Read everything, and then what changes, to keep a copy",
    auth: "required",
    query: feed.changesQuery,
    reply: feed.changesReply,
  },
  checkChanges: {
    route: "GET /api/changes/check",
    summary: "See whether the server still has all that a cursor has seen",
    query: feed.checkQuery,
    reply: feed.checkReply,
  },
  listPieces: {
    route: "GET /api/pieces",
    summary: "List pieces, latest first",
    auth: "required",
    reply: pieces.piecesReply,
  },
  getPiece: {
    route: "GET /api/pieces/{id}",
    summary: "Read a piece with its texts, oldest first",
    auth: "required",
    query: pieces.pieceQuery,
    reply: pieces.wholePieceReply,
    statuses: NOT_FOUND,
  },
  namePiece: {
    route: "PUT /api/pieces/{id}",
    summary: "Name a piece or set its goal, before or after its records arrive",
    auth: "required",
    body: pieces.pieceRequest,
    reply: pieces.pieceReply,
    statuses: { ...LIMITED, ...FULL },
  },
  getEncryption: {
    route: "GET /api/encryption",
    summary: "Read your keys, and how encryption stands",
    auth: "required",
    reply: encryption.encryptionReply,
  },
  saveKey: {
    route: "PUT /api/encryption",
    summary: "Turn encryption on, change the passphrase, or start afresh",
    auth: "required",
    body: encryption.keyRequest,
    reply: encryption.encryptionReply,
    statuses: { 409: "Encryption is on with another key.", ...LIMITED },
  },
  turnEncryptionOff: {
    route: "DELETE /api/encryption",
    summary: "Turn encryption off. Records stay encrypted until converted",
    auth: "required",
    reply: encryption.encryptionReply,
    statuses: LIMITED,
  },
  convertRecords: {
    route: "POST /api/encryption/conversion",
    summary: "Convert some more records. Repeat while is_converting",
    auth: "required",
    body: encryption.conversionRequest,
    reply: encryption.conversionReply,
    statuses: FULL,
  },
  linkAgent: {
    route: "POST /api/agents",
    summary: "Link an agent by its key, to read its runs",
    auth: "required",
    body: requests.linkRequest,
    reply: replies.linkedAgentReply,
    statuses: { 404: "No agent has that key.", 409: "Too many are linked." },
  },
  listAgents: {
    route: "GET /api/agents",
    summary: "List the linked agents",
    auth: "required",
    reply: z.object({ agents: z.array(replies.linkedAgentReply) }),
  },
  listLinkedRuns: {
    route: "GET /api/agents/{id}/runs",
    summary: "Read a linked agent's runs, newest first, with its streak",
    auth: "required",
    query: requests.runsQuery,
    reply: replies.linkedRunsReply,
    statuses: NOT_FOUND,
  },
  unlinkAgent: {
    route: "DELETE /api/agents/{id}",
    summary: "Unlink an agent",
    auth: "required",
    reply: okReply,
    statuses: NOT_FOUND,
  },
  getStats: {
    route: "GET /api/stats",
    summary: "Read totals, streaks and words by day",
    auth: "required",
    query: records.statsQuery,
    reply: records.statsReply,
  },
  exportAll: {
    route: "GET /api/export",
    summary: "Download everything",
    auth: "required",
    reply: "application/zip",
  },
  getBackup: {
    route: "GET /api/backup",
    summary: "Download a backup of the whole site, as its owner",
    headers: z.object({
      Authorization: z.string().describe("Bearer, then BACKUP_TOKEN"),
    }),
    reply: "application/octet-stream",
    statuses: { 401: "The token is wrong.", 404: "BACKUP_TOKEN is not set." },
  },
  getHealth: {
    route: "GET /api/health",
    summary: "See whether the database takes reads and writes",
    reply: okReply.extend({
      time: z.number(),
      runtime: z.enum(["deno", "node"]),
      store: z.enum(["deno-kv", "postgres"]),
    }),
    statuses: { 503: "It does not." },
  },
};
