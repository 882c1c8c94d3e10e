/** Web Locks, which browsers withhold from pages served over plain HTTP. */

export function hasLocks(): boolean {
  return navigator.locks !== undefined;
}

/** Runs `work` while no other tab holds the lock. */
export function withLock<T>(name: string, work: () => Promise<T>): Promise<T> {
  return hasLocks() ? navigator.locks.request(name, work) : work();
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
