/** What the prose names exists. api/manual_test.ts follows the manual's own links. */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { posix } from "node:path";
import config from "@/deno.json" with { type: "json" };
import { renderPage } from "@/lib/server/manual/render.ts";
import { listFiles } from "@/scripts/build/files.ts";

const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  "CHANGELOG.md",
  ...["docs", "templates"].flatMap((folder) =>
    listFiles(folder).map((file) => `${folder}/${file}`)
  ),
].filter((file) => file.endsWith(".md"));

/** Asserts that `exists` holds for the first group of every match in every page. */
function assertAll(pattern, exists) {
  const mentions = PAGES.flatMap((page) =>
    [...Deno.readTextFileSync(page).matchAll(pattern)]
      .map(([, name]) => [name, page])
  );
  assert.ok(mentions.length > 0);
  assert.deepEqual(mentions.filter(([name, page]) => !exists(name, page)), []);
}

Deno.test("every link to a file leads to it, and to its heading", () => {
  assertAll(/\]\((?![a-z]+:|\/)([^)\s]+)\)/g, (link, page) => {
    const [path, id] = link.split("#");
    const file = path ? posix.join(page, "..", path) : page;
    return existsSync(file) &&
      (!id ||
        renderPage(Deno.readTextFileSync(file)).html.includes(`id="${id}"`));
  });
});

Deno.test("every path in the project that is named exists", () => {
  assertAll(
    /[`\s]((?:bin|docs|islands|lib|routes|scripts|static|templates|tests|wasm)\/[\w./[\]-]*[\w/])/g,
    (path) => existsSync(path),
  );
});

Deno.test("every task that is named exists, and every task is described", () => {
  assertAll(/deno(?: --)? task ([a-z][\w:]*)/g, (name) => name in config.tasks);
  const tasks = Object.entries(config.tasks);
  assert.deepEqual(tasks.filter(([, task]) => !task.description), []);
});
