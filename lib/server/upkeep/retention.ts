/** Which of a site's own backups are removed. */
import { DAY_MS } from "@/lib/record/time.ts";

const WEEK_MS = 7 * DAY_MS;
const MONTH_MS = 5 * WEEK_MS;

export interface KeptBackup {
  path: string;
  at: number;
  bytes: number;
  /** It was taken before a migration, and is the only way back to the version before. */
  isBeforeUpgrade: boolean;
}

interface Limits {
  now: number;
  days: number;
  /** What the disk has free, less what the database needs. */
  spareBytes: number;
}

/** Such a backup may be of a database that has lost most of what it held. */
export function isFarSmaller(bytes: number, thanBytes: number): boolean {
  return bytes < thanBytes / 2;
}

/**
 * Takes the backups newest first. It keeps one for each day of the last week, one
 * for each week of the month before, and then one a month, as far as the limits
 * allow. The newest always stays.
 */
export function backupsToRemove(
  backups: KeptBackup[],
  { now, days, spareBytes }: Limits,
): KeptBackup[] {
  const kept: KeptBackup[] = [];
  const removed: KeptBackup[] = [];
  const hasSuccessor = (backup: KeptBackup): boolean =>
    kept.some(({ at, bytes }) =>
      at > backup.at && !isFarSmaller(bytes, backup.bytes)
    );
  for (const backup of backups) {
    const period = periodOf(backup, now);
    // A recent backup is not displaced by a smaller one, which may have been
    // taken just after restoring older data.
    const isRecent = now - backup.at < 2 * DAY_MS;
    const isRepeat = !backup.isBeforeUpgrade &&
      kept.some((newer) =>
        periodOf(newer, now) === period &&
        (!isRecent || newer.bytes >= backup.bytes)
      );
    const isExpired = now - backup.at > days * DAY_MS;
    // Erased writing must leave in the end, however much the site has shrunk.
    const isLongSucceeded = backups.some(({ at }) =>
      at > backup.at && now - at > Math.min(days * DAY_MS, WEEK_MS)
    );
    const goes = hasSuccessor(backup)
      ? isRepeat || isExpired
      : isExpired && isLongSucceeded;
    (goes ? removed : kept).push(backup);
  }

  // Backups may take half of the room that they share with new writing.
  let [used, spare] = [bytesOf(kept), spareBytes + bytesOf(removed)];
  for (const backup of kept.toReversed().filter(hasSuccessor)) {
    if (used <= spare) break;
    removed.push(backup);
    used -= backup.bytes;
    spare += backup.bytes;
  }
  return removed;
}

function periodOf({ at }: KeptBackup, now: number): string {
  const age = now - at;
  const length = age < WEEK_MS ? DAY_MS : age < MONTH_MS ? WEEK_MS : MONTH_MS;
  return `${Math.floor(at / length)} of ${length}`;
}

function bytesOf(backups: KeptBackup[]): number {
  return backups.reduce((sum, { bytes }) => sum + bytes, 0);
}
