import { Worker } from "node:worker_threads";
import { MINUTE_MS } from "@/lib/record/time.ts";
import { type Material, type Study, study } from "./study.ts";

/** Its name in the built folder. */
export const STUDY_PROGRAM = "study.mjs";

/** A shorter text takes a few milliseconds, which is not worth a thread. */
const MIN_TEXT_LENGTH = 4000;
const IDLE_MS = MINUTE_MS;

/** Studies long runs off the main thread, so that no chunk waits for one. */
export class StudyThread {
  #program?: URL;
  #worker?: Worker;
  #idleTimer?: ReturnType<typeof setTimeout>;
  #waiting: PromiseWithResolvers<Study>[] = [];

  /** Until this is called, every study is made on the spot. */
  enable(builtFolder: URL): void {
    this.#program = new URL(STUDY_PROGRAM, builtFolder);
  }

  study(material: Material): Promise<Study> {
    if (!this.#program || material.record.text.length < MIN_TEXT_LENGTH) {
      return Promise.resolve(study(material));
    }
    clearTimeout(this.#idleTimer);
    this.#worker ??= this.#start(this.#program);
    this.#worker.postMessage(material);
    const answer = Promise.withResolvers<Study>();
    this.#waiting.push(answer);
    return answer.promise;
  }

  /** Frees the thread's memory. The next long run starts another. */
  stop(reason: unknown = new Error("the thread was stopped")): void {
    clearTimeout(this.#idleTimer);
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const { reject } of this.#waiting.splice(0)) reject(reason);
  }

  #start(program: URL): Worker {
    const worker: Worker = new Worker(program)
      .on("message", (answer: Study) => {
        if (worker !== this.#worker) return;
        this.#waiting.shift()!.resolve(answer);
        if (this.#waiting.length > 0) return;
        this.#idleTimer = setTimeout(() => this.stop(), IDLE_MS);
      })
      // Their jobs fail, and come due again.
      .on("error", (error) => worker === this.#worker && this.stop(error));
    return worker;
  }
}
