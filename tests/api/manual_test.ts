import assert from "node:assert/strict";
import { renderPage } from "@/lib/server/manual/render.ts";
import { SETTING_NAMES } from "@/lib/server/settings.ts";
import { listFiles } from "@/scripts/build/files.ts";
import { createTestApp } from "@/tests/support/app.ts";

const PAGES = listFiles("docs").filter((file) => file.endsWith(".md"));
const urlOf = (file) => `/manual/${file}`.replace(/(\/README)?\.md$/, "");

const listedIn = (index) =>
  [...Deno.readTextFileSync(`docs/${index}`).matchAll(/^- \[.+?\]\((.+?)\)/gm)]
    .map(([, file]) => file);

Deno.test("the four indexes list every page", async () => {
  await using app = await createTestApp();
  let body = "";
  for (const index of ["", "/connecting", "/running", "/changing"]) {
    body += (await app.client().get(`/manual${index}`)).body;
  }
  const unlisted = PAGES.filter((f) => !body.includes(`href="${urlOf(f)}"`));
  assert.deepEqual(unlisted, []);
});

Deno.test("a writer's page leads to no owner's or engineer's", async () => {
  await using app = await createTestApp();
  const others = ["running.md", "changing.md"].flatMap(listedIn);
  assert.ok(others.includes("settings.md"));
  const met = [];
  for (const file of ["README.md", ...listedIn("README.md")]) {
    const { body } = await app.client().get(urlOf(file));
    for (const other of others) {
      if (body.includes(`href="${urlOf(other)}`)) met.push(`${file}: ${other}`);
    }
  }
  assert.deepEqual(met, []);
});

Deno.test("every link, anchor and image of the manual leads somewhere", async () => {
  await using app = await createTestApp();
  const client = app.client();
  const broken = [];
  for (const file of PAGES) {
    const { status, body } = await client.get(urlOf(file));
    assert.equal(status, 200, file);
    assert.doesNotMatch(body, /<[^>]* style="/, file);
    const main = body.split(/<main>|<nav class="manual-contents"/)[1];
    const links = main.match(/(?<=<(a href|img src)=")(?![a-z]+:)[^"]*/g) ?? [];
    for (const link of new Set(links)) {
      const [path, id] = link.split("#");
      const target = path ? await client.get(path) : { status, body };
      const isFound = target.status === 200 &&
        (!id || target.body.includes(` id="${id}"`));
      if (!link || !isFound) broken.push(`${file}: ${link}`);
    }
  }
  assert.deepEqual(broken, []);
});

Deno.test("a page's source is served too, and no other file", async () => {
  await using app = await createTestApp();
  const client = app.client();
  const source = await client.get("/manual/settings.md");
  assert.equal(source.body, Deno.readTextFileSync("docs/settings.md"));
  for (const name of ["nope", "..%2FREADME", "..%2F.env", "__proto__"]) {
    assert.equal((await client.get(`/manual/${name}`)).status, 404, name);
  }
});

Deno.test("the settings page explains every setting", () => {
  const page = Deno.readTextFileSync("docs/settings.md");
  assert.deepEqual(SETTING_NAMES.filter((n) => !page.includes(`\`${n}\``)), []);
});

Deno.test("headings get GitHub's ids, and links the site's addresses", () => {
  const { title, sections, html } = renderPage([
    "# The `x` page",
    "## Día 1: `a.b()`",
    "## Día 1: `a.b()`",
    "[a](api.md#errors) [b](README.md) [c](../lib/a.ts) [d](https://d.example)",
    "![e](images/e.png) <b>raw</b>",
  ].join("\n\n"));
  assert.equal(title, "The x page");
  assert.deepEqual(sections.map(({ id }) => id), ["día-1-ab", "día-1-ab-1"]);
  assert(html.includes(
    '<a href="/manual/api#errors">a</a> <a href="/manual">b</a> c <a href="https://d.example">d</a>',
  ));
  assert(html.includes('<img src="/manual/images/e.png" alt="e"> &lt;b&gt;'));
});

Deno.test("cells carry their column's name and alignment", () => {
  const { html } = renderPage("| Input | MB/s |\n| - | -: |\n| prose | 90 |");
  assert(html.includes('<td class="right" data-label="MB/s">90</td>'));
});
