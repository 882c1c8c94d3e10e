/**
 * Keeps the app usable with no network. A new version waits until every tab of
 * the old one has closed, so an update never disturbs a run. Only the app's
 * own files and its account-free pages are cached, never the API.
 *
 * @module
 */

// TypeScript cannot load the worker's types beside the DOM's.
interface WorkerEvent extends Event {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}
declare const clients: { claim(): Promise<void> };
/** Filled in by the build. */
declare const BUILD: { version: string; files: string[] };

const CACHE = `firewriter-${BUILD.version}`;
/** Every record's page is the same page: it reads its id from the address. */
const RECORD_PAGE = "/history/offline";
/** So is every month's review. */
const REVIEW_PAGE = "/review/2000-01";
const PAGES = [
  "/",
  "/practice",
  "/armory",
  "/history",
  "/account",
  RECORD_PAGE,
  REVIEW_PAGE,
];
/** Fonts for other alphabets are cached when they are first used. */
const OTHER_ALPHABETS = /-(cyrillic|greek|vietnamese|latin-ext)-/;
/** On a network this slow, the cached page serves the writer better. */
const PATIENCE_MS = 4000;

function on(type: string, listener: (event: WorkerEvent) => void): void {
  addEventListener(type, listener as EventListener);
}

on("install", (event) => {
  const files = BUILD.files.filter((path) => !OTHER_ALPHABETS.test(path));
  event.waitUntil(
    caches.open(CACHE).then((cache) => cache.addAll([...PAGES, ...files])),
  );
});

on("activate", (event) => event.waitUntil(takeOver()));

on("fetch", (event) => {
  const { request } = event;
  const { origin, pathname } = new URL(request.url);
  if (request.method !== "GET" || origin !== location.origin) return;
  const page = pathname.replace(/^\/history\/.+/, RECORD_PAGE).replace(
    /^\/review\/\d{4}-\d\d$/,
    REVIEW_PAGE,
  );
  if (request.mode === "navigate" && PAGES.includes(page)) {
    event.respondWith(networkFirst(request, page));
  } else if (BUILD.files.includes(pathname)) {
    event.respondWith(cacheFirst(request));
  }
});

async function takeOver(): Promise<void> {
  const old = (await caches.keys()).filter((name) => name !== CACHE);
  await Promise.all(old.map((name) => caches.delete(name)));
  await clients.claim();
}

async function networkFirst(request: Request, page: string): Promise<Response> {
  const network = fetch(request);
  const response = await Promise.race([
    network.catch(() => undefined),
    new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS)),
  ]);
  if (response && response.status < 500) return response;
  return await caches.match(page, { cacheName: CACHE, ignoreVary: true }) ??
    network;
}

async function cacheFirst(request: Request): Promise<Response> {
  const cache = await caches.open(CACHE);
  const cached = await cache.match(request, { ignoreVary: true });
  if (cached) return cached;
  const response = await fetch(request);
  if (response.ok) cache.put(request, response.clone()).catch(() => {});
  return response;
}
