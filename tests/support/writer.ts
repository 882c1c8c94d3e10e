/** An account with something of every kind in it. */
import assert from "node:assert/strict";
import { addressId } from "@/lib/server/accounts/users.ts";
import type { TestApp } from "./app.ts";
import type { TestClient } from "./client.ts";
import { assertHealthy, dump } from "./database.ts";
import { noise, NOON, storeRecords } from "./records.ts";
import type { Database } from "@/lib/server/store/kv.ts";

type Identity = { id: string; email: string };

export async function furnishAccount(
  app: TestApp,
  email = "writer@example.com",
): Promise<{ client: TestClient; user: Identity }> {
  const client = app.client();
  const user = await client.signIn(email);
  await client.put("/api/weapon", { name: "Thunder", shot: { tail: 900 } });
  await storeRecords(client, [
    { id: "long", text: noise(200_000), created_at: NOON - 4e10 },
    {
      id: "noted",
      text: "今天天气很好 🔥",
      created_at: NOON,
      rhythm: { version: 1, samples: [[0, 1], [900, 9]], shots: [[400, 2, 1]] },
      observation: "I hurried.",
      reflection: { title: "sky", markdown: "You looked up.", model: "mock" },
    },
    { id: "plain", created_at: NOON + 1 },
  ]);
  // A link that is never used.
  await app.client().post("/api/auth/request", { email });
  return { client, user };
}

/** All that the API says about a writer's work. */
export async function answersTo(client: TestClient): Promise<unknown[]> {
  const get = async (path: string) => {
    const { status, body } = await client.get(`/api/${path}`);
    assert.equal(status, 200, path);
    return body;
  };
  const list = await get("sessions?limit=100");
  const paths = list.sessions.map(({ id }: Identity) => `sessions/${id}`);
  return [
    list,
    (await get("me")).last_observation,
    ...await Promise.all(
      [...paths, "stats?today=2026-03-10", "weapon"].map(get),
    ),
  ];
}

export async function assertNoTrace(
  db: Database,
  user: Identity,
): Promise<void> {
  const stored = await dump(db.kv);
  for (const trace of [user.id, user.email, addressId(user.email)]) {
    assert(!stored.includes(trace), `${trace} is still stored`);
  }
  await assertHealthy(db);
}
