import { sleep } from "@/lib/record/time.ts";

/** Waits until `read` gives something truthy, and returns it. */
export async function eventually(read, what, patienceMs = 30_000) {
  for (const deadline = Date.now() + patienceMs; Date.now() < deadline;) {
    const value = await read();
    if (value) return value;
    await sleep(50);
  }
  throw new Error(`Gave up waiting for ${what}`);
}
