/** Follows one room, and keeps its time, through every loss of the network. */
import { batch, computed, signal } from "@preact/signals";
import {
  endOf,
  type Phase,
  phaseOf,
  type Room,
  type Round,
} from "@/lib/run/room.ts";
import { api, type ApiError } from "../platform/api.ts";
import { Clock } from "../writing/clock.ts";
import { roomPath } from "./seats.ts";

/** The server is asked for its time this often, and the quickest answer is believed. */
const CLOCK_SAMPLES = 4;
/** The time is asked for again if it is this old, or if an event is this far from it. */
const STALE = { ageMs: 300_000, gapMs: 1500 };
/** The server sends something every 15 s, so a stream this quiet is dead. */
const SILENCE_MS = 35_000;
const REQUEST_MS = 10_000;
const RETRY_MS = { first: 500, longest: 8000 };

export class RoomWatch {
  readonly room = signal<Room>();
  /** The round before this one, as this page last saw it. */
  readonly earlier = signal<Room>();
  readonly status = signal<"opening" | "live" | "offline" | "gone">("opening");
  /** By the server's clock, and with no need of the network. */
  readonly phase = signal<Phase>();
  /** Until the start or, after that, the end. */
  readonly secondsLeft = signal(0);
  /** Unlike `room`, this holds still while counts change. */
  readonly roundNumber = computed(() => this.room.value?.round);

  readonly #clock = new Clock();
  #offset = 0;
  #measuredAt = -Infinity;
  #stream?: EventSource;
  #failures = 0;
  #isClosed = false;
  #connecting?: ReturnType<typeof setTimeout>;
  #ticking?: ReturnType<typeof setTimeout>;

  constructor(readonly id: string) {}

  /** The server's time. */
  now(): number {
    return this.#clock.now() + this.#offset;
  }

  async open(): Promise<void> {
    this.#stream?.close();
    try {
      const room = await this.#measure();
      if (this.#isClosed) return;
      this.#show(room);
      this.#listen();
    } catch (error) {
      if ((error as ApiError).status === 404) this.status.value = "gone";
      else this.#retry();
    }
  }

  close(): void {
    this.#isClosed = true;
    this.#stream?.close();
    clearTimeout(this.#connecting);
    clearTimeout(this.#ticking);
  }

  /** Resolves once a seat that was just taken has shown up. */
  async shows(seatId: string): Promise<void> {
    const { promise, resolve } = Promise.withResolvers<void>();
    const stop = this.room.subscribe((room) =>
      room?.seats.some(({ id }) => id === seatId) && resolve()
    );
    await promise.finally(stop);
  }

  /** Sets the clock as NTP does: the server's time is that of the middle of a request. */
  async #measure(): Promise<Room> {
    this.#measuredAt = this.#clock.now();
    let best = { tripMs: Infinity, offset: 0 };
    for (let samples = 1;; samples++) {
      const sentAt = this.#clock.now();
      const room = await api<Room>("GET", roomPath(this.id), {
        signal: AbortSignal.timeout(REQUEST_MS),
      });
      const tripMs = this.#clock.now() - sentAt;
      if (tripMs < best.tripMs) {
        best = { tripMs, offset: room.now - sentAt - tripMs / 2 };
      }
      if (samples < CLOCK_SAMPLES) continue;
      this.#offset = best.offset;
      return room;
    }
  }

  #listen(): void {
    const stream = this.#stream = new EventSource(
      `${roomPath(this.id)}/events?only=changes`,
    );
    stream.onmessage = ({ data }) => this.#hear(JSON.parse(data));
    stream.addEventListener("seats", ({ data }) => {
      const { now, seats }: Pick<Room, "now" | "seats"> = JSON.parse(data);
      const changed = new Map(seats.map((seat) => [seat.id, seat]));
      const room = this.room.peek()!;
      this.#hear({
        ...room,
        now,
        seats: room.seats.map((seat) => changed.get(seat.id) ?? seat),
      });
    });
    // EventSource gives up for good at a proxy's 502, and cannot tell of a 404.
    stream.onerror = () => this.#retry();
    this.#reopenIn(SILENCE_MS);
  }

  #hear(room: Room): void {
    this.#failures = 0;
    this.#reopenIn(SILENCE_MS);
    this.#show(room);
    const isOff = Math.abs(this.now() - room.now) > STALE.gapMs;
    if (
      this.#clock.now() - this.#measuredAt > (isOff ? REQUEST_MS : STALE.ageMs)
    ) {
      this.#measure().then(() => this.#tick(), () => {});
    }
  }

  #retry(): void {
    this.#stream?.close();
    this.status.value = "offline";
    const waitMs = Math.min(
      RETRY_MS.first * 2 ** this.#failures++,
      RETRY_MS.longest,
    );
    // Spread out, so that a restarted server is not met by everyone at once.
    this.#reopenIn(waitMs * (0.5 + Math.random() / 2));
  }

  #reopenIn(ms: number): void {
    clearTimeout(this.#connecting);
    if (!this.#isClosed) this.#connecting = setTimeout(() => this.open(), ms);
  }

  #show(room: Room): void {
    batch(() => {
      const before = this.room.peek();
      if (before && before.round < room.round) {
        this.earlier.value = { ...before, phase: "over" };
      }
      this.room.value = room;
      this.status.value = "live";
      this.#tick();
    });
  }

  /** Wakes at each whole second before the start or the end, and so at those very moments. */
  #tick(): void {
    clearTimeout(this.#ticking);
    const [round, now]: [Round, number] = [this.room.peek()!, this.now()];
    const phase = phaseOf(round, now);
    const leftMs = (phase === "waiting" ? round.starts_at : endOf(round)) - now;
    batch(() => {
      this.phase.value = phase;
      this.secondsLeft.value = Math.max(0, Math.ceil(leftMs / 1000));
    });
    if (phase === "over" || this.#isClosed) return;
    this.#ticking = setTimeout(() => this.#tick(), Math.ceil(leftMs % 1000));
  }
}
