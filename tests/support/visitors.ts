/** A site with a writer's and an agent's work on it, and everyone who may call. */
import type { Model } from "@/lib/server/model/client.ts";
import { sha256 } from "@/lib/server/secrets.ts";
import { CHUNKS, MORNING, pass, registerAgent, SHORT_RUNS } from "./agent.ts";
import { createTestApp } from "./app.ts";
import { Authenticator } from "./authenticator.ts";
import { IMAGE, READING } from "./model.ts";
import { storeRecords, UNLIMITED } from "./records.ts";

/** The writer and the agent come last, as they may destroy their own work. */
export const VISITORS = [
  "guest",
  "otherWriter",
  "otherAgent",
  "owner",
  "readToken",
  "writeToken",
  "agent",
  "writer",
] as const;
export type Visitor = typeof VISITORS[number];

const WRITER = {
  email: "ink@example.com",
  text: "The lighthouse keeper never wrote back.",
  observation: "I stop before the hard part.",
  weapon: "Quiet thunder",
};
const AGENT = {
  prompt: "Begin with the porch.",
  observation: "I circle what I will not name.",
};

const model: Model = {
  chat: () => Promise.resolve(`${READING.title}\n${READING.markdown}`),
  draw: () =>
    Promise.resolve({ bytes: IMAGE.subarray(0, 8), type: "image/png" }),
};

export async function openVisitedSite() {
  const app = await createTestApp({
    now: MORNING,
    overrides: { model },
    env: {
      ...SHORT_RUNS,
      ...UNLIMITED,
      OWNER_EMAIL: "owner@example.com",
      REFLECTION_MODEL: "stand-in",
      IMAGE_MODEL: "stand-in",
    },
  });
  const cookieOf = async (email: string) => ({
    Cookie: (await app.signIn(email)).cookieHeader,
  });

  const writer = app.client();
  const user = await writer.signIn(WRITER.email);
  const { text, observation } = WRITER;
  await storeRecords(writer, [{ id: "mine", text, observation }]);
  await writer.put("/api/weapon", { name: WRITER.weapon, shot: {} });
  await app.client().post("/api/auth/request", { email: WRITER.email });
  const { code } = app.lastMail();

  const agent = await registerAgent(app);
  const run = await agent.practise(CHUNKS, { prompt: AGENT.prompt });
  await pass(app, 0); // The image comes a round after the reading.
  await agent.ok(`anky/${run.ankyId}/observation`, { text: AGENT.observation });

  const bearerOf = async (client, scope) => {
    const { body } = await client.post("/api/tokens", { name: "Notes", scope });
    const Authorization = `Bearer ${body.token}`;
    // The first use is noted, which would look like a change.
    await app.client().get("/api/me", { Authorization });
    return { Authorization };
  };
  const token = await writer.post("/api/tokens", {
    name: "Tide tables",
    scope: "read",
  });

  const pairing = (await writer.post("/api/pairings")).body;
  await app.client().post("/api/auth/pairing", { code: pairing.code });
  const passkey = await new Authenticator(app).add(writer);

  const credentials: Record<Visitor, Record<string, string>> = {
    guest: {},
    writer: await cookieOf(WRITER.email),
    otherWriter: await cookieOf("other@example.com"),
    owner: await cookieOf("owner@example.com"),
    // The one is the writer's. The other may destroy, so it is a third writer's.
    readToken: await bearerOf(writer, "read"),
    writeToken: await bearerOf(await app.signIn("third@example.com"), "write"),
    agent: { "X-API-Key": agent.key },
    otherAgent: { "X-API-Key": (await registerAgent(app, "Nib")).key },
  };
  return {
    app,
    credentials,
    ...run,
    roomId: (await writer.post("/api/rooms", { target_seconds: 60 })).body.id,
    tokenId: token.body.id,
    passkeyId: passkey.body.id,
    /** Another browser has claimed it. */
    pairing,
    deviceId: sha256(writer.cookies.get("firewriter_login")!.slice(-64)),
    liveId: await agent.start(),
    /** The code of a sign-in that another browser of the writer's asked for. */
    code,
    /** For each of the two: the id in its keys, and what only it may be shown. */
    holders: {
      writer: { id: user.id, secrets: Object.values(WRITER) },
      agent: { id: agent.id, secrets: [...Object.values(AGENT), ...CHUNKS] },
    },
  };
}

export type VisitedSite = Awaited<ReturnType<typeof openVisitedSite>>;
