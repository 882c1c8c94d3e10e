/**
 * Wraps work that must not hold up a key. It runs once the next frame has been
 * painted, and once however often it was asked for.
 */
export function afterPaint(work: () => void): () => void {
  let isDue = false;
  return () => {
    if (isDue) return;
    isDue = true;
    requestAnimationFrame(() =>
      setTimeout(() => {
        isDue = false;
        work();
      })
    );
  };
}
