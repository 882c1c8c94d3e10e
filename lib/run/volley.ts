/** A deletion: when, where and how much. The deleted text itself is never kept. */
export interface Erasure {
  at: number;
  offset: number;
  erased: number;
}

/** The shots of a run so far. Erasures in one burst merge into one shot. */
export interface Volley {
  shots: Erasure[];
  lastErasedAt: number;
  /**
   * The latest time that a shot should sound. A long burst is one shot but
   * several bangs.
   */
  bang?: { at: number; erased: number };
}

/** Erasures closer together than this are one correction, and so one shot. */
const SHOT_GAP_MS = 180;
/** A long burst sounds again about three times a second. */
const REPEAT_BANG_MS = 330;

export const NO_SHOTS: Volley = { shots: [], lastErasedAt: -Infinity };

/**
 * Adds an erasure to the last shot, or starts a new one. `isRepeat` marks a
 * held key, whose first repeat comes too late to be joined by time alone.
 */
export function score(
  volley: Volley,
  erasure: Erasure,
  isRepeat = false,
): Volley {
  const { at } = erasure;
  const last = volley.shots.at(-1);
  if (!last || (!isRepeat && at - volley.lastErasedAt >= SHOT_GAP_MS)) {
    const bang = { at, erased: erasure.erased };
    return { shots: [...volley.shots, erasure], lastErasedAt: at, bang };
  }
  const erased = last.erased + erasure.erased;
  const offset = Math.min(last.offset, erasure.offset);
  const isBangDue = at - (volley.bang?.at ?? at) >= REPEAT_BANG_MS;
  return {
    shots: volley.shots.with(-1, { at: last.at, offset, erased }),
    lastErasedAt: at,
    bang: isBangDue ? { at, erased } : volley.bang,
  };
}
