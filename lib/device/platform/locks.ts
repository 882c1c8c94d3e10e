/** Web Locks, which browsers withhold from pages served over plain HTTP. */

export function hasLocks(): boolean {
  return navigator.locks !== undefined;
}

/** Runs `work` while no other tab holds the lock. */
export function withLock<T>(name: string, work: () => Promise<T>): Promise<T> {
  return hasLocks() ? navigator.locks.request(name, work) : work();
}

/**
 * Like `withLock`, but takes the lock away from a tab that holds it for too
 * long, as a frozen one does. The work of both tabs then runs to its end.
 */
export async function withLockOrTakeOver<T>(
  name: string,
  patienceMs: number,
  work: () => Promise<T>,
): Promise<T> {
  let working: Promise<T> | undefined;
  const start = () => working ??= work();
  const request = (options: LockOptions) =>
    navigator.locks.request(name, options, start).catch(() => {});
  if (hasLocks()) {
    await request({ signal: AbortSignal.timeout(patienceMs) });
    if (!working) await request({ steal: true });
  }
  return start();
}

/** Holds a lock until the returned function is called or the tab dies. */
export function holdLock(name: string): Promise<() => void> {
  return new Promise((onHeld) => {
    withLock(name, () => new Promise<void>(onHeld))
      .catch(() => onHeld(() => {}));
  });
}

export async function isLockFree(name: string): Promise<boolean> {
  return await navigator.locks.request(name, { ifAvailable: true }, Boolean);
}
