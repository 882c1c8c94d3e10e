/** The real app with a database of its own, a clock to move, and no real mail. */
import assert from "node:assert/strict";
import { sleep } from "@/lib/record/time.ts";
import { createApp } from "@/lib/server/app.ts";
import { openKv } from "@/lib/server/store/open.ts";
import { describeError, type Log } from "@/lib/server/log.ts";
import type { SignInMail } from "@/lib/server/mail/message.ts";
import { migrate } from "@/lib/server/migrations/mod.ts";
import { createServices, type Services } from "@/lib/server/services.ts";
import { type Environment, parseSettings } from "@/lib/server/settings.ts";
import { TestClient } from "./client.ts";
import { emptyDatabase } from "./database.ts";

interface TestAppOptions {
  /** Settings. The process's own environment is never read. */
  env?: Environment;
  overrides?: Partial<Services>;
  /** Keep the database in a temporary file, so that it survives `restart`. */
  file?: boolean;
  /** Stop the clock at this time. Otherwise it runs with the real one. */
  now?: number;
}

export class TestApp {
  services!: Services;
  /** Every line logged, at any level. */
  readonly logs: string[] = [];
  readonly mails: SignInMail[] = [];
  readonly env: Environment;
  /** The temporary folder of a `file` database. */
  folder?: string;
  /** Holds back each answer of the API that goes over a socket. */
  latencyMs = 0;
  readonly clock = {
    now: (): number => (this.#options.now ?? Date.now()) + this.#advancedMs,
    advance: (ms: number): void => void (this.#advancedMs += ms),
  };
  readonly #options: TestAppOptions;
  #advancedMs = 0;
  #handler!: ReturnType<typeof createApp>;
  #server?: Deno.HttpServer<Deno.NetAddr>;
  #isOpen = false;

  constructor(options: TestAppOptions) {
    this.#options = options;
    if (options.file) this.folder = Deno.makeTempDirSync();
    const KV_PATH = this.folder ? `${this.folder}/test.db` : ":memory:";
    this.env = { KV_PATH, ...options.env };
  }

  get url(): string {
    return this.services.settings.appUrl;
  }

  /** Calls the app with no socket. `ip` is where the request seems to come from. */
  handle(req: Request, ip = "127.0.0.1"): Promise<Response> {
    return this.#handler(req, { remoteAddr: { hostname: ip } });
  }

  /** A new browser, with no cookies. */
  client(ip?: string): TestClient {
    return new TestClient(this, ip);
  }

  /** A new browser that is signed in. */
  async signIn(email = "writer@example.com"): Promise<TestClient> {
    const client = this.client();
    await client.signIn(email);
    return client;
  }

  lastMail(): SignInMail {
    const mail = this.mails.at(-1);
    assert(mail, "no mail was sent");
    return mail;
  }

  /** Listens on 127.0.0.1, on the same port as before, and returns APP_URL. */
  serve(): string {
    const port = this.#server?.addr.port ?? 0;
    this.#server = Deno.serve(
      { hostname: "127.0.0.1", port, onListen() {} },
      async (req, info) => {
        const response = await this.#handler(req, info);
        if (this.latencyMs && req.url.includes("/api/")) {
          await sleep(this.latencyMs);
        }
        return response;
      },
    );
    this.env.APP_URL = `http://127.0.0.1:${this.#server.addr.port}`;
    this.services.settings.appUrl = this.env.APP_URL;
    return this.url;
  }

  /** Opens the database and, if the app was being served, listens again. */
  async start(): Promise<void> {
    const settings = parseSettings(this.env);
    const record = (line: string): void => void this.logs.push(line);
    const log: Log = {
      info: record,
      warn: record,
      error: (message, cause) => record(`${message}: ${describeError(cause)}`),
    };
    const { overrides } = this.#options;
    const kv = overrides?.kv ?? await openKv(settings.kvPath);
    const now = this.clock.now;
    if (!overrides?.kv) await migrate({ kv, now });
    this.services = createServices(settings, kv, { log, now, ...overrides });
    const { mailer } = this.services;
    this.services.mailer = (mail) => {
      this.mails.push(mail);
      return mailer(mail);
    };
    this.#handler = createApp(this.services);
    this.#isOpen = true;
    if (this.#server) this.serve();
  }

  async stop(): Promise<void> {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    await this.services.rooms.stop();
    await this.#server?.shutdown();
    await this.services.kv.close();
  }

  async restart(): Promise<void> {
    await this.stop();
    await this.start();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.stop();
    if (this.folder) await Deno.remove(this.folder, { recursive: true });
  }
}

/** Use as `await using app = await createTestApp()`. */
export async function createTestApp(
  options: TestAppOptions = {},
): Promise<TestApp> {
  const app = new TestApp(options);
  if (!options.env?.KV_PATH && !options.overrides?.kv) {
    app.env.KV_PATH = await emptyDatabase(app.env.KV_PATH);
  }
  await app.start();
  return app;
}
