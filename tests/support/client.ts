import assert from "node:assert/strict";
import type { TestApp } from "./app.ts";

// deno-lint-ignore no-explicit-any -- a test's assertions are its type check
type Json = any;

export interface Reply {
  status: number;
  headers: Headers;
  /** Parsed if it is JSON, and otherwise text. */
  body: Json;
}

/** Calls a test app as a browser would: it keeps cookies. It follows no redirect. */
export class TestClient {
  readonly cookies = new Map<string, string>();

  constructor(public app: TestApp, readonly ip?: string) {}

  get cookieHeader(): string {
    return [...this.cookies].map((pair) => pair.join("=")).join("; ");
  }

  async fetch(path: string, init: RequestInit = {}): Promise<Response> {
    const req = new Request(new URL(path, this.app.url), init);
    if (this.cookies.size > 0) req.headers.set("Cookie", this.cookieHeader);
    const response = await this.app.handle(req, this.ip);
    for (const cookie of response.headers.getSetCookie()) {
      const [name, value] = cookie.split(";")[0].split("=");
      if (value) this.cookies.set(name, value);
      else this.cookies.delete(name);
    }
    if (!response.ok || !/\/rooms\/.+\/events/.test(req.url)) return response;
    // A room's stream never ends, so only its first event is kept.
    const events = response.body!.getReader();
    const { value } = await events.read();
    await events.cancel();
    return new Response(value, response);
  }

  /** Sends `body` as JSON, unless it is already a string, bytes or a stream. */
  async send(
    method: string,
    path: string,
    body?: unknown,
    headers: Record<string, string> = {},
  ): Promise<Reply> {
    const isRaw = typeof body === "string" || body instanceof Uint8Array ||
      body instanceof ReadableStream;
    const response = await this.fetch(path, {
      method,
      body: isRaw ? body as BodyInit : JSON.stringify(body),
      headers: { "Content-Type": "application/json", ...headers },
    });
    const text = await response.text();
    const isJson = response.headers.get("Content-Type")?.includes("json");
    return {
      status: response.status,
      headers: response.headers,
      body: isJson && text ? JSON.parse(text) : text,
    };
  }

  get(path: string, headers?: Record<string, string>): Promise<Reply> {
    return this.send("GET", path, undefined, headers);
  }

  post(
    path: string,
    body?: unknown,
    headers?: Record<string, string>,
  ): Promise<Reply> {
    return this.send("POST", path, body, headers);
  }

  put(path: string, body: unknown): Promise<Reply> {
    return this.send("PUT", path, body);
  }

  delete(path: string): Promise<Reply> {
    return this.send("DELETE", path);
  }

  /** Asks for a link and follows it. */
  async signIn(email: string): Promise<{ id: string; email: string }> {
    const asked = await this.post("/api/auth/request", { email });
    assert.equal(asked.status, 200, asked.body.error);
    assert.equal((await this.get(this.app.lastMail().url)).status, 302);
    return (await this.get("/api/me")).body.user;
  }
}
