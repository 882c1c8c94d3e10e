/**
 * Keeps the app usable with no network. A new version waits until every tab of
 * the old one has closed, so an update never disturbs a run. Only the app's
 * own files and its account-free pages are cached, never the API.
 *
 * @module
 */
import { sleep } from "@/lib/record/time.ts";
import { MODEL_CACHE } from "../platform/model_cache.ts";

// TypeScript cannot load the worker's types beside the DOM's.
interface WorkerEvent extends Event {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}
declare const registration: ServiceWorkerRegistration;
declare const clients: { claim(): Promise<void> };
/** Filled in by the build. */
declare const BUILD: { version: string; files: string[] };

const CACHE = `firewriter-${BUILD.version}`;
/**
 * Addresses that share one cached page. The page reads from the address which
 * record, piece or month to show.
 */
const SHARED_PAGES: [RegExp, string][] = [
  [/^\/history\/.+/, "/history/offline"],
  [/^\/pieces\/.+/, "/pieces/offline"],
  [/^\/review\/\d{4}-\d\d$/, "/review/2000-01"],
];
/** All that these show comes from the replica, so they need not wait for a network. */
const READING_PAGE = /^\/(history|pieces|review)(\/|$)/;
/** Takes the place of any page that has no copy. */
const NO_NETWORK_PAGE = "/offline";
const PAGES = [
  "/",
  "/practice",
  "/armory",
  "/history",
  "/pieces",
  "/account",
  "/manual",
  "/privacy",
  NO_NETWORK_PAGE,
  ...SHARED_PAGES.map(([, page]) => page),
];
/** Fonts for other alphabets are cached when they are first used. */
const OTHER_ALPHABETS = /-(cyrillic|greek|vietnamese|latin-ext)-/;
/** It is large, and only an import of a Word file needs it. */
const WORD_READER = /\/word_file-/;
/** On a network this slow, the cached page serves the writer better. */
const PATIENCE_MS = 4000;

function on(type: string, listener: (event: WorkerEvent) => void): void {
  addEventListener(type, listener as EventListener);
}

on("install", (event) => event.waitUntil(fillCache()));

on("activate", (event) => event.waitUntil(takeOver()));

on("fetch", (event) => {
  const { request } = event;
  const { origin, pathname } = new URL(request.url);
  if (request.method !== "GET" || origin !== location.origin) return;
  if (request.mode === "navigate" && !pathname.startsWith("/api/")) {
    const shared = SHARED_PAGES.find(([pattern]) => pattern.test(pathname));
    const page = shared?.[1] ?? pathname;
    // Once a new version waits, the copies are out of date.
    const isInstant = READING_PAGE.test(pathname) && !registration.waiting;
    event.respondWith((isInstant ? copyFirst : networkFirst)(request, page));
  } else if (BUILD.files.includes(pathname)) {
    event.respondWith(cacheFirst(request));
  }
});

async function fillCache(): Promise<void> {
  const cache = await caches.open(CACHE);
  const files = BUILD.files.filter((path) =>
    !OTHER_ALPHABETS.test(path) && !WORD_READER.test(path)
  );
  await cache.addAll([...PAGES, ...files]);
  // The pages that the manual's contents link to are the writer's.
  const contents = await (await copyOf("/manual"))!.text();
  await cache.addAll(new Set(contents.match(/(?<=href=")\/manual\/[\w-]+/g)));
}

function copyOf(page: string): Promise<Response | undefined> {
  return caches.match(page, { cacheName: CACHE, ignoreVary: true });
}

async function takeOver(): Promise<void> {
  const old = (await caches.keys()).filter((name) =>
    name !== CACHE && name !== MODEL_CACHE
  );
  await Promise.all(old.map((name) => caches.delete(name)));
  await clients.claim();
}

async function copyFirst(request: Request, page: string): Promise<Response> {
  return await copyOf(page) ?? networkFirst(request, page);
}

async function networkFirst(request: Request, page: string): Promise<Response> {
  const network = fetch(request);
  const response = await Promise.race([
    network.catch(() => undefined),
    sleep(PATIENCE_MS),
  ]);
  if (response && response.status < 500) return response;
  return await copyOf(page) ??
    network.catch(async () => await copyOf(NO_NETWORK_PAGE) ?? network);
}

async function cacheFirst(request: Request): Promise<Response> {
  const cache = await caches.open(CACHE);
  const cached = await cache.match(request, { ignoreVary: true });
  if (cached) return cached;
  const response = await fetch(request);
  if (response.ok) cache.put(request, response.clone()).catch(() => {});
  return response;
}
