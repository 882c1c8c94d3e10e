export function randomId(): string {
  // Pages served over plain HTTP have no randomUUID.
  return crypto.randomUUID?.() ??
    crypto.getRandomValues(new Uint32Array(4)).join("-");
}
