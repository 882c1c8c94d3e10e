/** Two instances of the app, their database, their clocks and their model. */
import assert from "node:assert/strict";
import { finishBackgroundWork } from "@/lib/server/agents/jobs/mod.ts";
import { MIN_OUTAGE_MS } from "@/lib/server/agents/run/clock.ts";
import { Kv } from "@/lib/server/store/kv.ts";
import type { Store } from "@/lib/server/store/store.ts";
import { sweep } from "@/lib/server/sweep.ts";
import type { Dice } from "@/tests/support/dice.ts";
import { MORNING } from "../support/agent.ts";
import { createTestApp, type TestApp } from "../support/app.ts";
import type { Reply } from "../support/client.ts";
import { emptyStore } from "../support/database.ts";
import { completion, StandInModel } from "../support/model.ts";
import { Connection, type Network, type Sabotage } from "./connection.ts";

export const TARGET_SECONDS = 12;
export const SILENCE_MS = 8000;
/** How far the two instances' clocks may be apart. */
export const MAX_SKEW_MS = 1500;
/** Small enough for some to reach. */
const QUOTA_MB = { agent: 0.04, writer: 0.06 };

interface Instance {
  app: TestApp;
  connection: Connection;
  sweeping?: Promise<void>;
}

export class World implements Network {
  now = MORNING;
  /** The clock also jumps back, so this may be later than `now`. */
  latest = MORNING;
  isCalm = false;
  /** Whether bits flip in stored values. */
  isRotting = true;
  disk: Network["disk"] = "roomy";
  /** At least this much of all the time so far was downtime. */
  downMs = 0;
  readonly counts: Record<string, number> = {};
  readonly lateCommits = new Set<Promise<unknown>>();
  readonly #instances: Instance[] = [];
  readonly #dying: Promise<void>[] = [];
  readonly #model = new StandInModel();

  constructor(
    readonly database: Store,
    readonly dice: Dice,
    readonly sabotage?: Sabotage,
  ) {
    const moods = dice.fork();
    for (const task of ["chat", "draw"] as const) {
      const answer = this.#model[task];
      this.#model[task] = () => this.#misbehave(moods, answer);
    }
  }

  static async open(dice: Dice, sabotage?: Sabotage): Promise<World> {
    const world = new World(await emptyStore(), dice, sabotage);
    for (const number of [0, 1]) await world.boot(number);
    world.isCalm = true;
    await world.live(0);
    world.isCalm = false;
    return world;
  }

  readonly count = (event: string): void => {
    this.counts[event] = (this.counts[event] ?? 0) + 1;
  };

  get apps(): TestApp[] {
    return this.#instances.map(({ app }) => app);
  }

  /** Starts an instance, in place of the one that has this number. */
  async boot(number: number): Promise<void> {
    const dead = this.#instances[number];
    if (dead) this.#dying.push(this.#stop(dead));
    const connection = new Connection(this, this.dice.fork());
    const skew = this.dice.below(MAX_SKEW_MS);
    const app = await createTestApp({
      env: {
        ...this.#model.env,
        IMAGE_MODEL: "stand-in",
        MODEL_TIMEOUT_SECONDS: "0.25",
        PRACTICE_TARGET_SECONDS: String(TARGET_SECONDS),
        STORAGE_PER_AGENT_MB: String(QUOTA_MB.agent),
        STORAGE_PER_WRITER_MB: String(QUOTA_MB.writer),
        RATE_LIMITS: number === 0 ? "on" : "off",
      },
      overrides: {
        kv: new Kv(connection),
        now: () => this.now + skew,
      },
    });
    app.services.workers.heartbeat.start();
    this.#instances[number] = { app, connection };
  }

  /** The instance dies in the middle of what it does next. */
  doom(number: number): void {
    this.count("crashes");
    this.#instances[number].connection.dieAfter(this.dice.below(12));
  }

  moveClock(ms: number): void {
    this.now += ms;
    this.latest = Math.max(this.latest, this.now);
  }

  /** Time passes while both instances try to keep the pulse. */
  async live(ms: number): Promise<void> {
    do {
      this.moveClock(Math.min(ms, MIN_OUTAGE_MS));
      await Promise.allSettled(
        this.apps.map(({ services }) => services.workers.heartbeat.beat()),
      );
    } while ((ms -= MIN_OUTAGE_MS) > 0);
  }

  /** No chunk can be taken: both instances are frozen, or the disk is full. */
  async goDown(ms: number, cause: "freezes" | "full disks"): Promise<void> {
    this.count(cause);
    const { latest, disk } = this;
    if (cause === "full disks") {
      this.disk = "full";
      await this.live(ms);
      await Promise.all([this.sweep(0), this.sweep(1)]);
      this.disk = disk;
    } else this.moveClock(ms);
    this.downMs += Math.max(0, this.latest - latest - MAX_SKEW_MS);
  }

  /** Starts the sweeper, which goes on behind the following steps. */
  sweep(number: number): Promise<void> {
    const instance = this.#instances[number];
    return instance.sweeping ??= sweep(instance.app.services)
      .finally(() => instance.sweeping = undefined);
  }

  /** The reply, or undefined if it leaves open what became of the request. */
  known(reply: Reply): Reply | undefined {
    const logs = () => this.apps.flatMap(({ logs }) => logs.slice(-3));
    assert(reply.status !== 500, `the server failed:\n${logs().join("\n")}`);
    if (reply.status === 507) this.count(`${reply.body.code} refusals`);
    return reply.status < 500 || reply.status === 507 ? reply : undefined;
  }

  /** Asks one instance after another, until one gives a clear answer. */
  async insist(send: (app: TestApp) => Promise<Reply>): Promise<Reply> {
    for (let attempt = 0; attempt < 200; attempt++) {
      const reply = this.known(await send(this.apps[attempt % 2]));
      if (reply) return reply;
    }
    assert.fail("a request never got through");
  }

  #misbehave(
    dice: Dice,
    answer: () => Response,
  ): Response | Promise<Response> {
    const mood = this.isCalm ? "sound" : dice.weighted(
      { sound: 6, stalled: 1, broken: 1, empty: 1 },
    );
    this.count(`${mood} model calls`);
    if (mood === "stalled") return this.#model.silence();
    if (mood === "broken") return new Response(null, { status: 503 });
    return mood === "empty" ? completion("") : answer();
  }

  async #stop({ app, sweeping }: Instance): Promise<void> {
    await app.stop();
    await finishBackgroundWork(app.services);
    await sweeping;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    const stopping = this.#instances.map((instance) => this.#stop(instance));
    await Promise.all([...this.#dying, ...stopping]);
    await Promise.all(this.lateCommits);
    await this.#model[Symbol.asyncDispose]();
    await this.database.close();
  }
}
