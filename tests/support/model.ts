/** A stand-in for an OpenAI-compatible server, on loopback. */
import { Buffer } from "node:buffer";
import { JOURNAL } from "./journal.ts";

export const READING = {
  title: "the key stays out",
  markdown: "You return to **the spare key**.\n\nWho is it for?",
};

/** A PNG's signature, then enough noise to be stored in parts. */
export const IMAGE = Buffer.concat([
  Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
  ...[1, 2, 3].map(() => crypto.getRandomValues(new Uint8Array(60_000))),
]);

export function completion(content, fields = {}) {
  return Response.json({
    choices: [{ message: { content }, finish_reason: "stop", ...fields }],
  });
}

export class StandInModel {
  /** `{path, key, body}` of every call so far. */
  calls = [];
  /** Replace these to misbehave. Each gets the call. */
  chat = () => completion(`# ${READING.title}\n\n${READING.markdown}`);
  draw = () =>
    Response.json({ data: [{ b64_json: IMAGE.toString("base64") }] });
  image = () => new Response(IMAGE);

  #closing = Promise.withResolvers();
  #server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    async (req) => {
      const path = new URL(req.url).pathname;
      if (path === "/image.png") return this.image();
      const key = req.headers.get("Authorization");
      const call = { path, key, body: await req.json().catch(() => null) };
      if (!call.body) return new Response(null, { status: 400 }); // It hung up.
      this.calls.push(call);
      if (path === "/v1/chat/completions") return this.chat(call);
      if (path === "/v1/images/generations") return this.draw(call);
      return new Response(null, { status: 404 });
    },
  );

  origin = `http://127.0.0.1:${this.#server.addr.port}`;
  /** The settings that name it as the server's reflection model. */
  env = { OPENAI_BASE_URL: `${this.origin}/v1`, REFLECTION_MODEL: "stand-in" };

  /** An answer that comes only when the test is over. */
  silence() {
    return this.#closing.promise.then(() => completion("too late"));
  }

  /** From now on it writes as an agent would: a few new words for each call. */
  writeJournal() {
    const words = JOURNAL.split(/\s+/);
    let at = 0;
    this.chat = () =>
      completion(
        Array.from({ length: 17 }, () => words[at++ % words.length]).join(" "),
      );
  }

  async [Symbol.asyncDispose]() {
    this.#closing.resolve();
    await this.#server.shutdown();
  }
}
