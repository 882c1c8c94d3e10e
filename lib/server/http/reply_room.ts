/**
 * The memory that replies take until their clients have read them, under one
 * cap for the process. A large reply is handed to the socket a slice at a time.
 * When room runs out, the one that has gone unread the longest is cut off.
 *
 * @module
 */
import { concat } from "@/lib/codec/concat.ts";
import type { RequestHandler } from "@/lib/host/app.ts";

export const REPLY_ROOM_BYTES = 48 * 2 ** 20;
/** A socket's own buffer takes this much at once. */
const SLICE_BYTES = 64 * 1024;
/** A download is made as it is read, by a source that holds about this much. */
const DOWNLOAD_BYTES = 2 ** 20;

type Source = ReadableStreamDefaultReader<Uint8Array<ArrayBuffer>>;

/** The bytes that each reply holds. The reply that has gone unread the longest is first. */
const shares = new Map<Outgoing, number>();
let usedBytes = 0;

export function boundReplies(handle: RequestHandler): RequestHandler {
  return (req, info) => {
    const answer = handle(req, info);
    // Other replies are always short, and reading them here would slow agents' chunks.
    const mayBeLarge = req.method === "GET" || req.url.includes("/mcp");
    return mayBeLarge ? answer.then(bounded) : answer;
  };
}

async function bounded(response: Response): Promise<Response> {
  const { body, status, headers } = response;
  // A room's stream has no end to wait for, and holds one event at a time.
  const isEndless = headers.get("x-accel-buffering") === "no";
  if (!body || isEndless) return response;
  const source = body.getReader();
  if (headers.has("content-disposition")) {
    const download = new Outgoing(source, new Uint8Array(), DOWNLOAD_BYTES);
    return new Response(new ReadableStream(download), { status, headers });
  }
  let opening = new Uint8Array();
  while (opening.length <= SLICE_BYTES) {
    const { value } = await source.read();
    if (!value) return new Response(opening, { status, headers });
    opening = opening.length > 0 ? concat([opening, value]) : value;
  }
  const large = new Outgoing(source, opening, 0);
  return new Response(new ReadableStream(large), { status, headers });
}

class Outgoing implements UnderlyingDefaultSource<Uint8Array> {
  #socket!: ReadableStreamDefaultController<Uint8Array>;
  #source?: Source;
  #unsent: Uint8Array;
  readonly #sourceBytes: number;

  constructor(source: Source, opening: Uint8Array, sourceBytes: number) {
    this.#source = source;
    this.#unsent = opening;
    this.#sourceBytes = sourceBytes;
  }

  start(socket: ReadableStreamDefaultController<Uint8Array>): void {
    this.#socket = socket;
  }

  async pull(): Promise<void> {
    this.#releaseRoom();
    while (this.#unsent.length === 0) {
      const { value } = await this.#source!.read();
      if (!this.#source) return;
      if (!value) return this.#socket.close();
      this.#unsent = value;
    }
    // A copy, since a view would keep the whole reply alive in the socket.
    this.#socket.enqueue(new Uint8Array(this.#unsent.subarray(0, SLICE_BYTES)));
    this.#unsent = this.#unsent.subarray(SLICE_BYTES);
    this.#takeRoom(this.#unsent.buffer.byteLength + this.#sourceBytes);
  }

  cancel(): void {
    this.#releaseRoom();
    this.#source?.cancel().catch(() => {});
    this.#source = undefined;
    this.#unsent = new Uint8Array();
  }

  #takeRoom(bytes: number): void {
    for (const oldest of shares.keys()) {
      if (usedBytes + bytes <= REPLY_ROOM_BYTES) break;
      oldest.cancel();
      oldest.#socket.error(new Error("A reply went unread, and was cut off."));
    }
    shares.set(this, bytes);
    usedBytes += bytes;
  }

  #releaseRoom(): void {
    usedBytes -= shares.get(this) ?? 0;
    shares.delete(this);
  }
}
