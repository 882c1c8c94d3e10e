/** A stand-in for `localStorage`, which is real in the browser test, with room for `quota` characters an item. */
export function memoryBackend(quota = Infinity) {
  const items = new Map();
  return {
    items,
    get length() {
      return items.size;
    },
    key: (index) => [...items.keys()][index] ?? null,
    getItem: (key) => items.get(key) ?? null,
    setItem(key, value) {
      if (value.length > quota) {
        throw new DOMException("full", "QuotaExceededError");
      }
      items.set(key, value);
    },
    removeItem: (key) => items.delete(key),
  };
}

/** An asynchronous backend that lists keys itself, and whose long writes are slow. */
export function slowBackend() {
  const items = new Map();
  const after = (ms, act) =>
    new Promise((resolve) => setTimeout(() => resolve(act()), ms));
  return {
    items,
    keys: () => after(0, () => items.keys()),
    getItem: (key) => after(0, () => items.get(key)),
    setItem: (key, value) =>
      after(value.length > 20 ? 5 : 0, () => items.set(key, value)),
    removeItem: (key) => after(0, () => items.delete(key)),
  };
}
