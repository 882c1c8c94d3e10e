/** What pako 1 does with both of its classes, and pako 2 and 3 dropped. */
import { Z_SYNC_FLUSH } from "../constants.ts";

/** Lets a class be called without `new`. */
export function callable<Class extends new (options?: object) => object>(
  constructor: Class,
): Class {
  return new Proxy(constructor, {
    apply: (_class, _this, [options]) => new constructor(options),
  });
}

/**
 * After a sync flush, pako 1 moves the output so far from `chunks` to `result`;
 * later versions leave it there. Moving it when `result` is read serves both.
 */
export class FlushedResult<Chunk> {
  private isDue = false;
  private latest: Chunk | undefined;

  notePush(flush: boolean | number | undefined): void {
    this.isDue ||= flush === Z_SYNC_FLUSH;
  }

  /** Undefined before the first sync flush. */
  read(take: () => Chunk): Chunk | undefined {
    if (this.isDue) this.latest = take();
    this.isDue = false;
    return this.latest;
  }
}
