/** An agent that writes, falls silent, retries, and checks what it is told. */
import assert from "node:assert/strict";
import { MAX_PAUSE_MS } from "@/lib/server/agents/run/clock.ts";
import type { Dice } from "@/tests/support/dice.ts";
import { TestAgent } from "../support/agent.ts";
import type { TestApp } from "../support/app.ts";
import type { Reply } from "../support/client.ts";
import { noise } from "../support/records.ts";
import { Ledger } from "./ledger.ts";
import {
  MAX_SKEW_MS,
  SILENCE_MS,
  TARGET_SECONDS,
  type World,
} from "./world.ts";

const CLOSING_EVENTS = /^session_timed_out,session_completed_(non_)?anky$/;

type Moment = Pick<World, "now" | "downMs">;

interface Run {
  id: string;
  chunks: Ledger;
  /** Without `seq`, a chunk whose fate is unknown cannot be sent again. */
  hasSeq: boolean;
  /** The silence began no earlier than this. */
  heard: Moment;
  unanswered?: { text: string; sent: Moment };
}

export class Agent {
  /** Set once it has erased itself: what must be nowhere in the database. */
  traces?: string[];
  readonly #runs: Run[] = [];
  #identity?: { agent_id: string; api_key: string };
  #run?: Run;

  constructor(
    readonly world: World,
    readonly dice: Dice,
    readonly name: string,
  ) {}

  act(): Promise<void> {
    if (!this.#identity) return this.#register();
    if (this.dice.chance(0.008)) return this.#leave();
    if (this.#run) return this.#write(this.#run);
    const run = this.dice.pick(this.#runs.slice(-2));
    return run && this.dice.chance(0.5) ? this.#review(run) : this.#start();
  }

  async audit(): Promise<void> {
    if (!this.#identity) return;
    const listed: { session_id: string; finalized: boolean }[] = [];
    for (let cursor = ""; cursor !== null;) {
      const page = await this.#get(`agent/runs?limit=5&cursor=${cursor}`);
      listed.push(...page.runs);
      cursor = page.cursor;
    }
    assert.deepEqual(
      listed.map((run) => run.session_id).sort(),
      this.#runs.map(({ id }) => id).sort(),
      "the runs are not those that were acknowledged",
    );
    for (const run of this.#runs) await this.#review(run);
  }

  async #register(): Promise<void> {
    const client = this.dice.pick(this.world.apps).client();
    const reply = await client.post("/api/v1/register", { name: this.name });
    if (this.world.known(reply)?.status === 200) this.#identity = reply.body;
  }

  async #start(): Promise<void> {
    const once = { "Idempotency-Key": `run ${this.#runs.length}` };
    const heard = this.#moment;
    const start = () =>
      this.world.insist((app) =>
        this.#on(app).send("POST", "session/start", {}, once)
      );
    const replies = await Promise.all([start(), start()]);
    const ids = replies.map(({ body }) => body.session_id).filter(Boolean);
    // As the refusal advises.
    if (replies.every(({ body }) => body.code === "quota_exceeded")) {
      return this.#leave();
    }
    if (ids.length === 0) return;
    assert(new Set(ids).size === 1, "one Idempotency-Key started two runs");
    const chunks = new Ledger("the chunk");
    this.#run = { id: ids[0], chunks, hasSeq: this.dice.chance(0.6), heard };
    this.#runs.push(this.#run);
  }

  async #write(run: Run): Promise<void> {
    const { world, dice } = this;
    const { text, sent } = run.unanswered ??
      { text: this.#compose(run), sent: this.#moment };
    const seq = run.hasSeq
      ? run.chunks.withStanding("stored").length + 1
      : null;
    const apps = seq && dice.chance(0.3) ? world.apps : [dice.pick(world.apps)];
    const replies = await Promise.all(apps.map(async (app) =>
      world.known(
        await this.#on(app)
          .send("POST", "session/chunk", { session_id: run.id, text, seq }),
      )
    ));
    const answered = replies.filter((reply) => reply !== undefined);
    const reply = answered.find(({ body }) => body.ok) ?? answered[0];
    run.unanswered = seq && !reply ? { text, sent } : undefined;
    if (!reply) return void run.chunks.set(text, "unsure");
    assert(reply.status === 200, `a chunk is lost: ${reply.body.error}`);
    run.chunks.set(text, reply.body.ok ? "stored" : "absent");
    if (reply.body.ok) {
      world.count("acknowledged chunks");
      run.heard = sent;
      if (dice.chance(reply.body.is_anky ? 0.5 : 0.02)) this.#run = undefined;
    } else if (reply.body.code !== "chunk_too_large") {
      const gap = world.latest + MAX_SKEW_MS - run.heard.now;
      const silence = gap - (world.downMs - run.heard.downMs);
      assert(
        silence > SILENCE_MS || gap > MAX_PAUSE_MS,
        `a run was lost after ${silence} ms of silence`,
      );
      this.#run = undefined;
    }
  }

  get #moment(): Moment {
    return { now: this.world.now, downMs: this.world.downMs };
  }

  #compose({ chunks }: Run): string {
    const label = `${this.name} ${this.#runs.length} ${chunks.size}`;
    if (this.dice.chance(0.05)) return `${label} ${"on and ".repeat(30)}on`;
    // A few of the long ones put a timeline into parts.
    const length = this.dice.chance(0.5) ? 4000 : 20;
    return `${label} says ${noise(length, label).replaceAll(" ", "")}`;
  }

  /** Compares a run that has ended with what was said while it was written. */
  async #review(run: Run): Promise<void> {
    const result = await this.#get(`session/${run.id}/result`);
    if (!result.finalized) return;
    const { events, text_erased } = await this.#get(`session/${run.id}/events`);
    const types = events.map((event: Reply["body"]) => event.event_type);
    const ending = types.slice(1).filter((t: string) => /^session_/.test(t));
    assert.match(ending.join(), CLOSING_EVENTS, "a run must end exactly once");

    if (types.includes("server_paused")) this.world.count("paused runs read");
    const accepted: Reply["body"][] = events
      .filter((_: unknown, i: number) => types[i] === "chunk_accepted");
    const texts = accepted.map((event) => event.chunk_text);
    if (!text_erased) {
      run.chunks.audit(texts);
      const sent = [...run.chunks.keys()].filter((t) => texts.includes(t));
      assert.deepEqual(texts, sent, "the chunks are out of order");
    }
    const isFinished = accepted
      .some((event) => event.elapsed_seconds >= TARGET_SECONDS);
    assert.equal(Boolean(result.anky_id), isFinished, "finished means an anky");
    if (!isFinished) return;
    const { writing, status } = await this.#get(`anky/${result.anky_id}`);
    if (status !== "complete") return;
    assert(writing === texts.join(" "), "a record is not its run's chunks");
    this.world.count("ankys read");
  }

  /** Erases itself, whatever is still being done with its runs. */
  async #leave(): Promise<void> {
    await this.world.insist((app) => this.#on(app).send("DELETE", "agent"));
    this.traces = [this.#identity!.agent_id, ...this.#runs.map(({ id }) => id)];
    this.world.count("erased agents");
  }

  #on(app: TestApp): TestAgent {
    const { agent_id, api_key } = this.#identity!;
    return new TestAgent(app, agent_id, api_key);
  }

  async #get(path: string): Promise<Reply["body"]> {
    const reply = await this.world
      .insist((app) => this.#on(app).send("GET", path));
    assert(reply.status === 200, `${path} is lost: ${reply.body.error}`);
    return reply.body;
  }
}
