/** A writer with two tabs, who remembers everything that the server said. */
import assert from "node:assert/strict";
import { DAY_MS } from "@/lib/record/time.ts";
import type { Dice } from "@/tests/support/dice.ts";
import { type Reply, TestClient } from "../support/client.ts";
import type { TestApp } from "../support/app.ts";
import { Follower } from "../support/follower.ts";
import { noise, sentRecord } from "../support/records.ts";
import { Ledger } from "./ledger.ts";
import { Rot } from "./rot.ts";
import type { World } from "./world.ts";

const HABITS = {
  write: 10,
  writeInTwoTabs: 4,
  sendBacklog: 6,
  read: 4,
  delete: 6,
  annotate: 4,
  pull: 8,
  sendDeleted: 3,
  sufferDamage: 8,
  saveWeapon: 6,
  signIn: 3,
  leave: 1,
};

export class Person {
  /** Set once the account is erased: what must be nowhere in the database. */
  traces?: string[];
  readonly #records = new Ledger("the record");
  readonly #weapons = new Ledger("the weapon");
  readonly #texts = new Map<string, string>();
  /** Kept on the device until the server has acknowledged them. */
  readonly #unsent = new Set<string>();
  readonly #deleted: string[] = [];
  readonly #device = this.#newDevice();
  readonly #rot: Rot;
  #cookie = "";
  #signedInAt = -Infinity;

  constructor(
    readonly world: World,
    readonly dice: Dice,
    readonly name: string,
  ) {
    this.#rot = new Rot(world.database, dice.fork());
  }

  act(): Promise<void> {
    return this[this.#isSignedIn ? this.dice.weighted(HABITS) : "signIn"]();
  }

  async signIn(): Promise<void> {
    const { world, dice } = this;
    const browser = new TestClient(dice.pick(world.apps));
    const email = this.#email;
    const asked = await browser.post("/api/auth/request", { email });
    if (world.known(asked)?.status !== 200) return;
    const { url, code } = browser.app.mails.findLast(({ to }) => to === email)!;
    browser.app = dice.pick(world.apps);
    const reply =
      await (dice.chance(0.5)
        ? browser.get(url)
        : browser.post("/api/auth/code", { code }));
    if (!world.known(reply)) return;
    assert(reply.status < 400, "a fresh link or code was refused");
    this.#cookie = browser.cookieHeader;
    this.#signedInAt = world.now;
    await this.pull();
  }

  async write(tabs = [this.dice.pick(this.world.apps)]): Promise<void> {
    const record = this.#finishRun();
    const replies = await Promise.all(
      tabs.map((app) => this.#try("POST", "session", record, app)),
    );
    const statuses = replies.map((reply) => reply?.status);
    if (statuses.every((status) => status === 429 || status === 507)) {
      this.#records.set(record.id, "absent");
    } else if (!statuses.includes(undefined)) {
      const created = statuses.filter((status) => status === 201);
      assert(
        created.length === 1,
        `a new record got ${statuses.join(" and ")}`,
      );
      this.#acknowledge(record.id);
    }
  }

  writeInTwoTabs(): Promise<void> {
    return this.write(this.world.apps);
  }

  async sendBacklog(): Promise<void> {
    this.#finishRun();
    const sessions = [...this.#unsent].slice(0, 100).map((id) => {
      this.#records.set(id, "unsure");
      return this.#recordOf(id);
    });
    const reply = await this.#try("POST", "sessions", { sessions });
    for (const { id, status } of reply?.body.results ?? []) {
      // It stays on the device until there is room.
      if (status === 507) continue;
      assert(status < 300, `the record "${id}" of a backlog got ${status}`);
      this.#acknowledge(id);
    }
  }

  async read(id = this.#anyStored()): Promise<void> {
    const reply = id && await this.#try("GET", `sessions/${id}`);
    if (!reply || (reply.body.code === "damaged" && this.#rot.hasHitWords)) {
      return;
    }
    assert(reply.status === 200, `the acknowledged record "${id}" is lost`);
    assert(reply.body.text === this.#texts.get(id), `"${id}" has changed`);
  }

  async delete(): Promise<void> {
    const id = this.#anyStored();
    if (!id) return;
    const reply = await this.#try("DELETE", `sessions/${id}`);
    this.#records.set(id, reply ? "absent" : "unsure");
    if (!reply) return;
    assert(reply.status === 200, `deleting "${id}" found it lost`);
    this.#deleted.push(id);
  }

  /** As a device does that was away while the record was deleted. */
  async sendDeleted(): Promise<void> {
    const id = this.dice.pick(this.#deleted);
    const reply = id && await this.#try("POST", "session", this.#recordOf(id));
    if (reply) {
      assert(reply.status === 410, `the deleted "${id}" got ${reply.status}`);
    }
  }

  /** Reads the feed to its end, and uploads again what it says is damaged. */
  async pull(device = this.#device): Promise<void> {
    for (const change of await device.catchUp()) {
      if ("record" in change) {
        assert(
          change.record.text === this.#texts.get(change.id),
          `the feed changed "${change.id}"`,
        );
      } else if ("is_damaged" in change) {
        const reply = await this.#try(
          "POST",
          "session",
          this.#recordOf(change.id),
        );
        if (reply && reply.status < 300) this.world.count("mended records");
      }
    }
  }

  /** A bit flips, and whatever the writer then looks at must still answer. */
  async sufferDamage(): Promise<void> {
    if (!this.world.isRotting || !await this.#rot.strike(this.#userId)) return;
    this.world.count("flipped bits");
    for (const path of ["sessions?q=today", "stats", "me"]) {
      const reply = await this.#try("GET", path);
      if (reply) assert(reply.status === 200, `a flipped bit broke ${path}`);
    }
  }

  /** A new browser walks the feed, and so meets all the damage that is left. */
  async mendAll(): Promise<void> {
    while (!this.#isSignedIn) await this.signIn();
    await this.pull(this.#newDevice());
    await this.#rot.undoUnread();
    this.#rot.hasHitWords = false;
  }

  async annotate(): Promise<void> {
    const id = this.#anyStored();
    if (!id) return;
    await Promise.all([
      this.#try("POST", `sessions/${id}/observation`, { text: "I hurried." }),
      this.dice.chance(0.3) && this.#try("POST", `sessions/${id}/reflection`),
    ]);
  }

  async saveWeapon(): Promise<void> {
    const name = `Mark ${this.#weapons.size}`;
    const reply = await this.#try("PUT", "weapon", { name, shot: {} });
    const isSaved = reply?.status === 200;
    this.#weapons.set(name, reply ? isSaved ? "stored" : "absent" : "unsure");
  }

  /** Erases the account, while the other tab is still sending. */
  async leave(): Promise<void> {
    await Promise.all([
      this.#try("POST", "session", this.#finishRun()),
      this.world.insist((app) => this.#send("DELETE", "me", undefined, app)),
    ]);
    this.traces = [this.#userId, this.#email];
    this.world.count("erased accounts");
  }

  async audit(): Promise<void> {
    while (!this.#isSignedIn) await this.signIn();
    // The account must still take writes.
    await this.saveWeapon();
    await this.sendBacklog();
    const get = async (path: string) => (await this.#try("GET", path))!.body;
    const listed: { id: string; word_count: number }[] = [];
    for (let cursor = ""; cursor !== null;) {
      const page = await get(`sessions?limit=7&cursor=${cursor}`);
      listed.push(...page.sessions);
      cursor = page.cursor;
    }
    this.#records.audit(listed.map(({ id }) => id));
    for (const { id } of listed) await this.read(id);
    const { records, words } = (await get("stats")).totals;
    assert.deepEqual({ records, words }, {
      records: listed.length,
      words: listed.reduce((sum, record) => sum + record.word_count, 0),
    }, "the statistics do not match the records");
    const { weapons } = await get("weapons");
    this.#weapons.audit(weapons.map(({ name }: { name: string }) => name));
    await this.#auditFeed(listed.map(({ id }) => id), weapons);
  }

  /** The device that followed the feed through every fault has what the server has. */
  async #auditFeed(ids: string[], weapons: unknown): Promise<void> {
    const fresh = this.#newDevice();
    await this.pull();
    await this.pull(fresh);
    const { latest } = this.#device;
    assert.deepEqual(latest, fresh.latest, "the feed missed a change");
    const held = [...latest.values()].flatMap((change) =>
      "record" in change ? change.id : []
    );
    assert.deepEqual(held.sort(), ids.toSorted(), "the feed is not the list");
    assert.deepEqual(latest.get("weapons"), { kind: "weapons", weapons });
    for (const id of this.#deleted) {
      assert(
        "is_deleted" in Object(latest.get(`record/${id}`)),
        `"${id}" has no tombstone`,
      );
    }
  }

  #newDevice(): Follower {
    return new Follower({
      get: (path) =>
        this.world.insist((app) =>
          app.client().get(path, { Cookie: this.#cookie })
        ),
    });
  }

  get #userId(): string {
    return /firewriter_login=([^.]+)/.exec(this.#cookie)![1];
  }

  get #email(): string {
    return `${this.name}@example.com`;
  }

  /** A login lasts 30 days, and the clock jumps by up to 8. */
  get #isSignedIn(): boolean {
    return this.world.latest < this.#signedInAt + 20 * DAY_MS;
  }

  #finishRun(): { id: string } {
    const id = `${this.name}-${this.#texts.size}`;
    // The long ones are stored in parts.
    const length = this.dice.chance(0.15) ? 30_000 : 200;
    this.#texts.set(id, `Today ${noise(length, id)}`);
    this.#records.set(id, "unsure");
    this.#unsent.add(id);
    return this.#recordOf(id);
  }

  #recordOf(id: string): { id: string } {
    return { ...sentRecord({ text: this.#texts.get(id) }), id };
  }

  #acknowledge(id: string): void {
    this.#unsent.delete(id);
    this.#records.set(id, "stored");
    this.world.count("acknowledged records");
  }

  #anyStored(): string | undefined {
    return this.dice.pick(this.#records.withStanding("stored"));
  }

  #send(
    method: string,
    path: string,
    body: unknown,
    app: TestApp,
  ): Promise<Reply> {
    return app.client().send(method, `/api/${path}`, body, {
      Cookie: this.#cookie,
    });
  }

  async #try(
    method: string,
    path: string,
    body?: unknown,
    app = this.dice.pick(this.world.apps),
  ): Promise<Reply | undefined> {
    return this.world.known(await this.#send(method, path, body, app));
  }
}
