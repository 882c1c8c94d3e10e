/** Sets up a writer's history on a real server and in a real browser. */
import { toKept } from "@/lib/device/kept.ts";
import { countWords } from "@/lib/range/words.ts";

/** A ten-minute run at noon, UTC. */
export function run(id, day, text, fields = {}) {
  const started_at = Date.parse(`${day}T12:00Z`);
  return {
    id,
    text,
    day,
    started_at,
    created_at: started_at + 600_000,
    word_count: countWords(text),
    shots_fired: 0,
    duration_seconds: 600,
    target_seconds: 600,
    weapon_name: "Default",
    mode: "range",
    time_zone: "UTC",
    ...fields,
  };
}

/** Gives a browser the cookies of a signed-in test client. */
export function shareLogin(context, client) {
  const { url } = client.app;
  return context.addCookies(
    [...client.cookies].map(([name, value]) => ({ name, value, url })),
  );
}

/** Leaves records in the page's IndexedDB, as the writing page would. */
export function keep(page, records, owner = null, status = "unsent") {
  return page.evaluate(async (all) => {
    const opening = indexedDB.open("firewriter");
    opening.onupgradeneeded = () => opening.result.createObjectStore("records");
    await new Promise((resolve) => opening.onsuccess = resolve);
    const writing = opening.result.transaction("records", "readwrite");
    for (const kept of all) {
      writing.objectStore("records").put(kept, kept.summary.id);
    }
    await new Promise((resolve) => writing.oncomplete = resolve);
    opening.result.close();
    new BroadcastChannel("firewriter-kept").postMessage(null);
  }, records.map((record) => toKept(record, owner, status)));
}
