import type { Room, Seat } from "@/lib/run/room.ts";

const encoder = new TextEncoder();

/** A room at one moment, as events. Each is encoded once for all its watchers. */
export class Frame {
  readonly room: Room;
  /** Equal for frames that differ only in their time. */
  readonly version: string;
  /** The version from which `changes` leads here. Absent if more than counts changed. */
  readonly base?: string;
  /** All of the room but the time and the counts. */
  readonly #outline: string;
  readonly #counts: string[];
  readonly #changed: Seat[] = [];
  #whole?: Uint8Array;
  #changes?: Uint8Array;

  constructor(room: Room, earlier?: Frame) {
    const { now: _now, seats, ...round } = this.room = room;
    this.#outline = JSON.stringify(round) + seats.map(({ id }) => id);
    this.#counts = seats.map(({ words, shots, state }) =>
      `${words} ${shots} ${state}`
    );
    this.version = this.#outline + this.#counts;
    if (!earlier || earlier.#outline !== this.#outline) return;
    this.base = earlier.version;
    this.#changed = seats.filter((_, i) =>
      this.#counts[i] !== earlier.#counts[i]
    );
  }

  get whole(): Uint8Array {
    return this.#whole ??= encoder.encode(
      `data: ${JSON.stringify(this.room)}\n\n`,
    );
  }

  get changes(): Uint8Array {
    return this.#changes ??= encoder.encode(
      `event: seats\ndata: ${
        JSON.stringify({ now: this.room.now, seats: this.#changed })
      }\n\n`,
    );
  }
}
