import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import type { Reply, TestClient } from "./client.ts";

export const NOON = Date.UTC(2026, 2, 10, 12);
export const UNLIMITED = { RATE_LIMITS: "off" };

/** The least that `POST /api/session` takes, with `fields` over it. */
export function sentRecord(fields: object = {}): Record<string, unknown> {
  return {
    text: "The kettle ticked as it cooled.",
    duration_seconds: 61,
    target_seconds: 60,
    shots_fired: 2,
    weapon_name: "Default",
    ...fields,
  };
}

/** ASCII words that hardly compress, so that a long text is stored in parts. */
export function noise(length: number, seed = "noise"): string {
  return createHash("shake256", { outputLength: length }).update(seed)
    .digest("base64").replace(/[+/]/g, " ").slice(0, length);
}

/** Stores a `sentRecord` for each of `records`, and asserts that all are new. */
export async function storeRecords(
  client: TestClient,
  records: object[],
): Promise<void> {
  const sessions = records.map(sentRecord);
  const { body } = await client.post("/api/sessions", { sessions });
  for (const result of body.results) {
    assert.equal(result.status, 201, result.error);
  }
}

export function assertRefused(
  reply: Reply,
  status: number,
  code: string,
  cause = /./,
): void {
  assert.deepEqual([reply.status, reply.body.code], [status, code]);
  assert.deepEqual(Object.keys(reply.body), ["error", "code"]);
  assert.match(reply.body.error, cause);
}
