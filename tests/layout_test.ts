/** Imports point one way, between files and between folders. */
import assert from "node:assert/strict";
import { posix } from "node:path";
import { listFiles } from "@/scripts/build/files.ts";

const PURE = [
  "lib/run",
  "lib/record",
  "lib/care",
  "lib/encryption",
  "lib/sheet",
  "lib/meaning",
  "lib/reflection",
  "lib/manuscript",
  "lib/transfer",
  "lib/ops",
];
const LIBRARIES = ["lib/codec", "lib/storage", "lib/audio"];
const SHARED = [...PURE, ...LIBRARIES];

/** What each part may import, besides itself and packages. */
const MAY_IMPORT = {
  "routes": [
    "islands",
    "lib/server",
    "lib/ui",
    "lib/host",
    "_fresh",
    ...SHARED,
  ],
  "islands": ["lib/device", "lib/ui", ...SHARED],
  "lib/cli": ["lib/server", ...SHARED],
  "lib/server": [
    "lib/host",
    "_fresh",
    "fresh.config.ts",
    "package.json",
    ...SHARED,
  ],
  "lib/ui": ["lib/device", ...SHARED],
  "lib/device": SHARED,
  "lib/host": [],
  ...Object.fromEntries(PURE.map((folder) => [folder, SHARED])),
  "lib/storage": ["lib/codec"],
  "lib/codec": ["wasm"],
  "lib/audio": [],
};

function sourcesIn(folder) {
  return listFiles(folder).filter((file) => /\.tsx?$/.test(file))
    .map((
      file,
    ) => [`${folder}/${file}`, Deno.readTextFileSync(`${folder}/${file}`)]);
}

/** The project's files that a source imports: types and `import()` too. */
function importsOf(file, source) {
  return [
    ...source.matchAll(/(?:from |import\(\s*|import )"([@.][./][^"]*)"/g),
  ].map(([, path]) =>
    path.startsWith("@/") ? path.slice(2) : posix.join(file, "..", path)
  );
}

/** A circle for each import that leads back to a file on the way to it. */
function circlesIn(imports) {
  const circles = [];
  const seen = new Set();
  function visit(file, way) {
    if (way.includes(file)) {
      circles.push([...way.slice(way.indexOf(file)), file].join(" → "));
    } else if (!seen.has(file)) {
      seen.add(file);
      for (const next of imports.get(file) ?? []) visit(next, [...way, file]);
    }
  }
  for (const file of imports.keys()) visit(file, []);
  return circles;
}

for (const [folder, allowed] of Object.entries(MAY_IMPORT)) {
  Deno.test(`${folder} imports only what lies below it`, () => {
    const sources = sourcesIn(folder);
    assert.ok(sources.length > 0);
    const strays = sources.flatMap(([file, source]) =>
      importsOf(file, source)
        .filter((path) =>
          ![folder, ...allowed].some((part) =>
            `${path}/`.startsWith(`${part}/`)
          )
        )
        .map((path) => `${file} imports ${path}`)
    );
    assert.deepEqual(strays, []);
  });
}

/**
 * The imports between the children of each folder. A folder stands for all the
 * files in it, so `a/x.ts` importing `b/c/y.ts` counts as `a` importing `b`.
 */
function betweenSiblings(imports) {
  const siblings = new Map();
  for (const [file, paths] of imports) {
    for (const path of paths) {
      const [from, to] = [file, path].map((it) => it.split("/"));
      const depth = from.findIndex((name, i) => name !== to[i]) + 1;
      const [importer, imported] = [from, to].map((it) =>
        it.slice(0, depth).join("/")
      );
      siblings.set(
        importer,
        (siblings.get(importer) ?? new Set()).add(imported),
      );
    }
  }
  return siblings;
}

const SOURCES = ["routes", "islands", "lib", "scripts", "wasm"].flatMap(
  sourcesIn,
);
const IMPORTS = new Map(
  SOURCES.map(([file, source]) => [file, importsOf(file, source)]),
);

Deno.test("no file imports itself, by however long a way", () => {
  const planted = [["a", ["b"]], ["b", ["c"]], ["c", ["b"]]];
  assert.deepEqual(circlesIn(new Map(planted)), ["b → c → b"]);
  assert.deepEqual(circlesIn(IMPORTS), []);
});

Deno.test("no folder imports itself, by however long a way", () => {
  const planted = [["x/a/1.ts", ["x/b/c/2.ts"]], ["x/b/3.ts", ["x/a/4.ts"]]];
  assert.deepEqual(circlesIn(betweenSiblings(planted)), ["x/a → x/b → x/a"]);
  assert.deepEqual(circlesIn(betweenSiblings(IMPORTS)), []);
});

Deno.test("the device's folders stand in order, and only keys/ encrypts", () => {
  const order = ["platform", "keys", "replica", "sync", "identity"];
  const rankOf = (path) =>
    order.includes(posix.basename(path))
      ? order.indexOf(posix.basename(path))
      : order.length;
  const isFolder = (path) => /^lib\/device\/\w+$/.test(path);
  const upwards = [...betweenSiblings(IMPORTS)].flatMap(([from, paths]) =>
    [...paths].filter((to) => isFolder(from) && rankOf(to) > rankOf(from))
      .map((to) => `${from} imports ${to}`)
  );
  assert.deepEqual(upwards, []);
  const users = [...IMPORTS].filter(([file, paths]) =>
    /^(islands|lib\/(ui|device))\//.test(file) &&
    paths.some((path) => /^lib\/encryption\/(files|keys)\.ts$/.test(path))
  );
  const folders = new Set(users.map(([file]) => posix.dirname(file)));
  assert.deepEqual([...folders], ["lib/device/keys"]);
});

Deno.test("the server's folders stand in order: process, features, http, store", () => {
  const ranks = { process: 3, http: 1, store: 0 };
  const rankOf = (path) => ranks[posix.basename(path)] ?? 2;
  const isFolder = (path) => /^lib\/server\/\w+$/.test(path);
  const upwards = [...betweenSiblings(IMPORTS)].flatMap(([from, paths]) =>
    [...paths].filter((to) =>
      isFolder(from) && isFolder(to) && rankOf(to) > rankOf(from)
    )
      .map((to) => `${from} imports ${to}`)
  );
  assert.deepEqual(upwards, []);
});

Deno.test("only a migration mentions a past release", () => {
  const releases = [...Deno.readDirSync("tests/promises/releases")].map((
    { name },
  ) => name.replaceAll(".", "\\."));
  assert(releases.length > 0);
  const mention = new RegExp(`(?<![\\d.])(${releases.join("|")})(?!\\.?\\d)`);
  const strays = SOURCES.filter(([file, source]) =>
    !file.includes("migrat") &&
    mention.test(source)
  );
  assert.deepEqual(strays.map(([file]) => file), []);
});

Deno.test("only lib/server touches KV", () => {
  const strays = Object.keys(MAY_IMPORT).filter((folder) =>
    folder !== "lib/server"
  )
    .flatMap(sourcesIn)
    .filter(([, source]) =>
      /Deno\.openKv|\bkv\.(get|set|list|atomic|delete|pages)/.test(source)
    );
  assert.deepEqual(strays.map(([file]) => file), []);
});
