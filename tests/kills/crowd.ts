/** Agents and a writer who keep at it whatever happens, and remember each answer. */
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import type { Dice } from "@/tests/support/dice.ts";
import { noise, sentRecord } from "@/tests/support/records.ts";

/** The protocol's own. The longest outages are longer, and runs must outlive them. */
export const SILENCE_SECONDS = 8;
const STEADY = { agents: 8, timeout: SILENCE_SECONDS, chunks: 300 };
/** These keep ending, so that there is closing and sealing to cut off. */
const BRIEF = { agents: 2, timeout: 0.2, chunks: 4 };
const PACE_MS = 100;

export class Crowd {
  /** `{key, id, texts}` of each run whose start was answered. */
  runs = [];
  /** The acknowledged text of each record, by id. */
  records = new Map();
  chunks = 0;
  #isLeaving = false;
  #isScattered = false;
  #heard = Promise.withResolvers();
  /** When this process itself last stood still for long enough to lose a run. */
  #stalledAt = -Infinity;

  constructor(readonly url: string, readonly cookie: string) {}

  /** Resolves after `leave`, and rejects if a live run is lost. */
  work(dice: Dice) {
    const agents = [STEADY, BRIEF].flatMap((habit) =>
      Array.from(
        { length: habit.agents },
        () => this.#agent(habit, dice.fork()),
      )
    );
    return Promise.all([...agents, this.#writer(dice.fork()), this.#watch()]);
  }

  leave() {
    this.#isLeaving = true;
  }

  /** Gives up even on the requests in hand. */
  scatter() {
    this.#isLeaving = this.#isScattered = true;
  }

  /** Resolves once this many more chunks are acknowledged. */
  async progress(chunks: number) {
    for (const goal = this.chunks + chunks; this.chunks < goal;) {
      await this.#heard.promise;
    }
  }

  /** Sends a request that is safe to repeat, until it has a clear answer. */
  async insist(path, body?, headers = {}) {
    while (true) {
      assert(!this.#isScattered, "the server is gone for good");
      const reply = await fetch(`${this.url}/api/${path}`, {
        method: body ? "POST" : "GET",
        headers: { "content-type": "application/json", ...headers },
        body: JSON.stringify(body),
      }).then(async (r) => ({ status: r.status, body: await r.json() }))
        .catch(() => undefined);
      if (reply && reply.status !== 503) {
        assert(reply.status < 300, `${path}: ${JSON.stringify(reply)}`);
        return reply.body;
      }
      await sleep(2 * PACE_MS);
    }
  }

  async #agent(habit, dice: Dice) {
    const { api_key } = await this.insist("v1/register", { name: "Crowd" });
    const key = { "x-api-key": api_key };
    while (!this.#isLeaving) {
      const { session_id: id } = await this.insist("v1/session/start", {
        timeout_seconds: habit.timeout,
      }, { ...key, "idempotency-key": crypto.randomUUID() });
      const run = { key, id, texts: [] };
      this.runs.push(run);
      await this.#write(run, habit, dice);
      if (habit !== BRIEF) continue;
      while (
        !(await this.insist(`v1/session/${id}/result`, undefined, key))
          .finalized
      ) {
        await sleep(2 * PACE_MS);
      }
    }
  }

  async #write({ key, id, texts }, habit, dice: Dice) {
    let heardAt = performance.now();
    while (texts.length < habit.chunks && !this.#isLeaving) {
      await sleep(dice.below(2 * PACE_MS));
      const seq = texts.length + 1;
      const chunk = { session_id: id, seq, text: noise(80, `${id} ${seq}`) };
      const sentAt = performance.now();
      const reply = await this.insist("v1/session/chunk", chunk, key);
      if (!reply.ok) {
        if (habit === BRIEF || this.#stalledAt > heardAt) return;
        const { events } = await this.insist(
          `v1/session/${id}/events`,
          undefined,
          key,
        );
        const times = [heardAt, sentAt]
          .map((ms) => new Date(performance.timeOrigin + ms).toISOString());
        const ending = events.slice(-6).map((event) =>
          `${event.created_at} ${event.event_type} ${
            JSON.stringify(event.detail)
          }`
        );
        assert.fail(
          `A live run is lost.\nSent: ${times}\n${ending.join("\n")}`,
        );
      }
      heardAt = sentAt;
      texts.push(chunk.text);
      this.chunks++;
      this.#heard.resolve();
      this.#heard = Promise.withResolvers();
    }
  }

  async #writer(dice: Dice) {
    for (let n = 0; !this.#isLeaving; n++) {
      // The long ones are stored in parts.
      const text = noise(dice.chance(0.05) ? 30_000 : 200, `record ${n}`);
      const record = sentRecord({ id: `record-${n}`, text });
      await this.insist("session", record, { cookie: this.cookie });
      this.records.set(record.id, text);
      await sleep(dice.below(4 * PACE_MS));
    }
  }

  async #watch() {
    while (!this.#isLeaving) {
      const before = performance.now();
      await sleep(PACE_MS);
      const now = performance.now();
      if (now - before > SILENCE_SECONDS * 1000 / 4) this.#stalledAt = now;
    }
  }

  /** Asserts that all that was acknowledged is there, once. Returns the pauses seen. */
  async audit() {
    let pauses = 0;
    for (const { key, id, texts } of this.runs) {
      const { events } = await this.insist(
        `v1/session/${id}/events`,
        undefined,
        key,
      );
      const stored = events.flatMap((event) => event.chunk_text ?? []);
      assert.deepEqual(stored, texts, `the chunks of ${id}`);
      const count = (type) =>
        events.filter((e) => e.event_type === type).length;
      assert(count("session_timed_out") <= 1, `${id} was closed twice`);
      pauses += count("server_paused");
    }
    const headers = { cookie: this.cookie };
    for (const [id, text] of this.records) {
      const stored = await this.insist(`sessions/${id}`, undefined, headers);
      assert.equal(stored.text, text, `the text of ${id}`);
    }
    const { totals } = await this.insist("stats", undefined, headers);
    assert.equal(totals.records, this.records.size);
    return pauses;
  }
}
