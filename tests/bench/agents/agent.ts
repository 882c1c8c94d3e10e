/** What every agent under measurement does, as the skill's script would. */
import { generatedProse } from "@/tests/support/samples.ts";
import { Connection } from "./connection.ts";

export const WORDS_PER_CHUNK = 20;
export const SILENCE_MS = 8000;
const POLL_MS = 5000;
const GIVE_UP_MS = 240_000;
const JOINING_AT_ONCE = 50;

const WORDS = generatedProse(2_000_000).split(/\s+/);

export function until(time) {
  const ms = time - performance.now();
  return ms > 0 && new Promise((resolve) => setTimeout(resolve, ms));
}

/** Gives one chunk after another of the same prose. */
export function createPen() {
  let at = Math.floor(Math.random() * (WORDS.length / 2));
  return () => WORDS.slice(at, at += WORDS_PER_CHUNK).join(" ");
}

/** Connections, each of a new agent unless `keys` are given. */
export async function connect(server, count, keys) {
  const join = async (i) => {
    const connection = await Connection.open(server.port);
    if (server.isBare) return connection;
    connection.key = keys?.[i] ??
      (await connection.call("register", { name: "Bench" })).body.api_key;
    return connection;
  };
  const connections = [];
  while (connections.length < count) {
    const length = Math.min(JOINING_AT_ONCE, count - connections.length);
    const some = Array.from({ length }, (_, i) => join(connections.length + i));
    connections.push(...await Promise.all(some));
  }
  return connections;
}

/** Sends a chunk until the answer is not a 503. */
export async function send(connection, chunk) {
  while (true) {
    const { status, body } = await connection.call("session/chunk", chunk);
    if (status !== 503) return body;
  }
}

/** The wait for a reflection. Undefined if none came, or a word did not count. */
export async function awaitReflection(connection, runId, words, endedAt) {
  for (let due = endedAt + 2000; due < endedAt + GIVE_UP_MS; due += POLL_MS) {
    await until(due);
    const { body } = await connection.call(`session/${runId}/result`);
    if (body.finalized && (!body.anky_id || body.words_total !== words)) return;
    if (body.anky_status !== "complete") continue;
    const anky = await connection.call(`anky/${body.anky_id}`);
    if (anky.body.reflection) return performance.now() - endedAt;
  }
}
