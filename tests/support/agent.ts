/** An agent that writes on a test app whose clock is stopped. */
import assert from "node:assert/strict";
import { runOverdueWork } from "@/lib/server/agents/jobs/mod.ts";
import { TestApp } from "./app.ts";
import type { Reply } from "./client.ts";

export const MORNING = Date.UTC(2026, 2, 15, 9);
/** A run of three chunks, five seconds apart, reaches this target. */
export const SHORT_RUNS = { PRACTICE_TARGET_SECONDS: "15" };

export const CHUNKS = [
  "I keep the spare key under the blue pot, and I tell nobody why.",
  "Maybe the spare key is for someone who left the house years ago.",
  "So the spare key stays, and the blue pot cracks a little every winter.",
];

export class TestAgent {
  constructor(
    public app: TestApp,
    readonly id: string,
    public key: string,
  ) {}

  /** Calls `/api/v1/<path>` with the key. */
  send(
    method: string,
    path: string,
    body?: unknown,
    headers?: Record<string, string>,
  ): Promise<Reply> {
    return this.app.client().send(method, `/api/v1/${path}`, body, {
      "X-API-Key": this.key,
      ...headers,
    });
  }

  /** The body of a reply that must be a 200. */
  async ok(path: string, body?: unknown): Promise<Reply["body"]> {
    const reply = await this.send(body ? "POST" : "GET", path, body);
    assert.equal(reply.status, 200, JSON.stringify(reply.body));
    return reply.body;
  }

  /** Starts a run, and returns its session id. */
  async start(request: object = {}): Promise<string> {
    return (await this.ok("session/start", request)).session_id;
  }

  chunk(id: string, text: string, seq?: number): Promise<Reply["body"]> {
    return this.ok("session/chunk", { session_id: id, text, seq });
  }

  result(id: string): Promise<Reply["body"]> {
    return this.ok(`session/${id}/result`);
  }

  async events(id: string): Promise<Reply["body"][]> {
    return (await this.ok(`session/${id}/events`)).events;
  }

  /** Writes a chunk every five seconds, and leaves the run open. */
  async write(chunks = CHUNKS, request: object = {}): Promise<string> {
    const id = await this.start(request);
    for (const text of chunks) {
      this.app.clock.advance(5000);
      assert((await this.chunk(id, text)).ok);
    }
    return id;
  }

  /** Writes, falls silent, and has the background work do one round. */
  async practise(
    chunks = CHUNKS,
    request: object = {},
  ): Promise<{ sessionId: string; ankyId: string }> {
    const sessionId = await this.write(chunks, request);
    await pass(this.app, 10_000);
    return { sessionId, ankyId: (await this.result(sessionId)).anky_id };
  }
}

export async function registerAgent(
  app: TestApp,
  name = "Quill",
): Promise<TestAgent> {
  const { status, body } = await app.client().post("/api/v1/register", {
    name,
  });
  assert.equal(status, 200, body.error);
  return new TestAgent(app, body.agent_id, body.api_key);
}

/** Another instance on the same database and clock. Closing `app` is enough. */
export async function secondInstance(app: TestApp): Promise<TestApp> {
  const overrides = { kv: app.services.kv, now: app.clock.now };
  const second = new TestApp({ env: app.env, overrides });
  await second.start();
  return second;
}

/** Moves the clock on, then does the work that has come due. */
export function pass(app: TestApp, ms: number): Promise<void> {
  app.clock.advance(ms);
  return runOverdueWork(app.services);
}
