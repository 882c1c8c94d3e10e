/** Tells a room a run's two counts and its state. Nothing else of a run is read here. */
import { effect, signal } from "@preact/signals";
import { sleep } from "@/lib/record/time.ts";
import {
  type Counts,
  HEARTBEAT_MS,
  type Room,
  type Seat,
} from "@/lib/run/room.ts";
import { api, type ApiError } from "../platform/api.ts";
import type { RunController } from "../writing/run_controller.ts";
import { roomPath } from "./seats.ts";

type Report = Counts & Pick<Seat, "state"> & Pick<Room, "round">;

const GAP_MS = 1000;
/** The seat, the room or the round is gone, so sending again would not help. */
const FINAL_STATUSES = [401, 404, 409];

export class Reporter {
  readonly #latest = signal<Report>();
  #sent?: Report;
  #isSending = false;
  #heartbeat?: ReturnType<typeof setTimeout>;
  #unfollow?: () => void;

  constructor(
    readonly roomId: string,
    readonly seat: { id: string; key: string },
  ) {}

  /** The room with this writer's own counts in it, whether or not they have arrived. */
  withOwnCounts(room: Room): Room {
    const { round, ...own } = this.#latest.value ?? {} as Report;
    if (round !== room.round) return room;
    const seats = room.seats.map((seat) =>
      seat.id === this.seat.id
        ? {
          ...seat,
          ...own,
          total_words: seat.total_words - seat.words + own.words,
        }
        : seat
    );
    return { ...room, seats };
  }

  /** Reports a run. Its counts add to what the seat has written in this round. */
  follow(run: RunController, room: Room): void {
    const { seats, round, target_seconds } = this.withOwnCounts(room);
    const before = seats.find(({ id }) => id === this.seat.id) ??
      { words: 0, shots: 0 };
    let last: Report | undefined;
    this.#unfollow?.();
    this.#unfollow = effect(() => {
      const { phase, words, shots } = run.readout.value;
      // A writer may finish the thought after the time is up, but the room's count stops.
      if (target_seconds && last?.state === "finished") return;
      const report: Report = {
        round,
        words: before.words + words,
        shots: before.shots + shots,
        state: phase === "completed"
          ? "finished"
          : phase === "abandoned"
          ? "stopped"
          : "writing",
      };
      if (JSON.stringify(report) === JSON.stringify(last)) return;
      this.#latest.value = last = report;
      this.#send();
    });
  }

  /** Sends the latest report, one request at a time, until it has arrived. */
  async #send(): Promise<void> {
    if (this.#isSending) return;
    this.#isSending = true;
    clearTimeout(this.#heartbeat);
    do {
      const body = this.#latest.peek();
      const options = {
        body,
        bearer: this.seat.key,
        signal: AbortSignal.timeout(HEARTBEAT_MS),
      };
      const isSettled = await api(
        "PUT",
        `${roomPath(this.roomId)}/seat`,
        options,
      )
        .then(
          () => true,
          ({ status }: ApiError) => FINAL_STATUSES.includes(status),
        );
      this.#sent = isSettled ? body : undefined;
      await sleep(GAP_MS);
    } while (this.#sent !== this.#latest.peek());
    this.#isSending = false;
    if (this.#sent?.state !== "writing") return;
    this.#heartbeat = setTimeout(() => this.#send(), HEARTBEAT_MS);
  }
}
