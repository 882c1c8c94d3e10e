/** Imports point one way. */
import assert from "node:assert/strict";
import { posix } from "node:path";
import { listFiles } from "@/scripts/build/files.ts";

const PURE = [
  "lib/run",
  "lib/record",
  "lib/care",
  "lib/encryption",
  "lib/sheet",
  "lib/reflection",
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

Deno.test("no file imports itself, by however long a way", () => {
  const planted = [["a", ["b"]], ["b", ["c"]], ["c", ["b"]]];
  assert.deepEqual(circlesIn(new Map(planted)), ["b → c → b"]);

  const imports = ["routes", "islands", "lib", "scripts", "wasm"]
    .flatMap(sourcesIn)
    .map(([file, source]) => [file, importsOf(file, source)]);
  assert.deepEqual(circlesIn(new Map(imports)), []);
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
