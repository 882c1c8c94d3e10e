import assert from "node:assert/strict";
import type { Change, ChangesPage } from "@/lib/record/changes.ts";
import type { Reply } from "./client.ts";

/** The least that a client of the feed does: it keeps each thing's latest change. */
export class Follower {
  readonly latest = new Map<string, Change>();
  cursor?: string;

  constructor(
    readonly client: {
      get(path: string): Promise<Pick<Reply, "status" | "body">>;
    },
  ) {}

  async page(): Promise<ChangesPage<{ recipient: string | null }>> {
    const query = this.cursor ? `?cursor=${this.cursor}` : "";
    const { status, body } = await this.client.get(`/api/changes${query}`);
    assert.equal(status, 200, body.error);
    const names = body.changes.map((change: Change) =>
      change.kind === "weapons" ? change.kind : `${change.kind}/${change.id}`
    );
    assert.equal(new Set(names).size, names.length, "an id came twice");
    if (body.is_from_start) this.latest.clear();
    for (const [i, name] of names.entries()) {
      this.latest.set(name, body.changes[i]);
    }
    this.cursor = body.cursor;
    return body;
  }

  /** Reads to the end, and returns all the changes on the way. */
  async catchUp(): Promise<Change[]> {
    const { changes, has_more } = await this.page();
    return has_more ? [...changes, ...await this.catchUp()] : changes;
  }
}
