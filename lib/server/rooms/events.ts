/** A room as server-sent events. */
import { ApiError } from "../errors.ts";
import { Frame } from "./frame.ts";
import type { RoomServices } from "./rooms.ts";
import { readRoom } from "./stored.ts";

/** A quiet room is sent again this often, or proxies would drop the connection. */
const KEEP_ALIVE_MS = 15_000;
const MAX_STREAMS_PER_ADDRESS = 1000;

/**
 * An event is made only when the client has taken the last, so a slow one skips
 * ahead and holds no backlog. The stream ends when the room closes, the database
 * fails or the server stops. A new request then says which it was.
 */
export async function roomEvents(
  services: RoomServices,
  id: string,
  ip: string,
  wantsChanges: boolean,
): Promise<Response> {
  const { rooms, rooms: { streams }, settings } = services;
  if (
    settings.rateLimits && (streams.get(ip) ?? 0) >= MAX_STREAMS_PER_ADDRESS
  ) {
    const message =
      `The limit is ${MAX_STREAMS_PER_ADDRESS} open streams from one address.`;
    throw new ApiError(429, "rate_limited", message, { retryAfterSeconds: 10 });
  }
  let frame = new Frame(await readRoom(services, id));
  let sent: Frame | undefined;
  let isOpen = false;

  function setOpen(next: boolean): void {
    const count = (streams.get(ip) ?? 0) + Number(next) - Number(isOpen);
    isOpen = next;
    if (count > 0) streams.set(ip, count);
    else streams.delete(ip);
  }

  async function nextEvent(): Promise<Uint8Array> {
    // Counted only once it is read, since the answer to a HEAD never is.
    if (!sent) setOpen(true);
    while (sent && isOpen) {
      frame = await rooms.after(frame);
      const isDue = frame.room.now - sent.room.now >= KEEP_ALIVE_MS;
      if (isDue || frame.version !== sent.version) break;
    }
    const follows = wantsChanges && sent && frame.base === sent.version;
    sent = frame;
    return follows ? frame.changes : frame.whole;
  }

  const body = new ReadableStream<Uint8Array>({
    async pull(client) {
      const event = await nextEvent().catch(() => undefined);
      if (!isOpen) return;
      if (event) return client.enqueue(event);
      setOpen(false);
      client.close();
    },
    cancel: () => setOpen(false),
  }, { highWaterMark: 0 });
  return new Response(body, {
    headers: {
      "content-type": "text/event-stream",
      // Compression or buffering on the way would hold events back.
      "cache-control": "no-store, no-transform",
      "x-accel-buffering": "no",
    },
  });
}
