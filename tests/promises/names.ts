/** Every name that someone outside may rely on, one a line. */
import manifest from "@/_fresh/manifest.ts";
import * as audio from "@/lib/audio/mod.ts";
import { COMMANDS } from "@/lib/cli/run.ts";
import * as codec from "@/lib/codec/mod.ts";
import * as pako from "@/lib/codec/pako/mod.ts";
import * as pakoDeflate from "@/lib/codec/pako/deflate.ts";
import * as pakoInflate from "@/lib/codec/pako/inflate.ts";
import { routeTable } from "@/lib/host/route_table.ts";
import { SETTING_NAMES } from "@/lib/server/settings.ts";
import * as storage from "@/lib/storage/mod.ts";
import { COMMONJS_PATHS, PACKAGE } from "@/scripts/package/codec.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { listMcpTools } from "@/tests/support/mcp_tools.ts";

const readJson = (path) => JSON.parse(Deno.readTextFileSync(path));
const named = (kind, names) => names.map((name) => `${kind} ${name}`);

function routes() {
  return routeTable(manifest.routes).flatMap(({ pattern, module }) => {
    const { handler = {}, default: page } = module;
    const methods = typeof handler === "function"
      ? ["ANY"]
      : [...Object.keys(handler), ...page ? ["GET"] : []];
    // What a parameter is called is our own business.
    const path = pattern.replace(/:\w+/g, ":");
    return methods.map((method) => `route ${method} ${path}`);
  });
}

function libraries() {
  return Object.entries({
    audio,
    "audio engine": audio.createEngine(),
    codec,
    "codec default": codec.default,
    storage,
    "firewriter-codec": pako,
    "firewriter-codec default": pako.default,
    "firewriter-codec deflate": pakoDeflate,
    "firewriter-codec inflate": pakoInflate,
  }).flatMap(([kind, object]) => named(`export ${kind}`, Object.keys(object)));
}

function commands() {
  return Object.entries(COMMANDS).flatMap(([name, { options = {} }]) => [
    `command ${name}`,
    ...Object.keys(options).map((flag) => `command ${name} --${flag}`),
  ]);
}

async function mcpTools() {
  await using app = await createTestApp();
  const tools = await listMcpTools((...call) => app.client().fetch(...call));
  return tools.flatMap(({ name, inputSchema }) => [
    `tool ${name}`,
    ...named(`tool ${name}`, Object.keys(inputSchema.properties)),
  ]);
}

export async function publicNames() {
  const { bin, exports } = readJson("package.json");
  const names = [
    ...routes(),
    ...libraries(),
    ...commands(),
    ...await mcpTools(),
    ...named("setting", SETTING_NAMES),
    ...named("package", Object.keys({ ...bin, ...exports })),
    ...named(`package ${PACKAGE.name}`, [
      ...Object.keys(PACKAGE.exports),
      ...COMMONJS_PATHS.flatMap(([paths]) => paths),
    ]),
  ];
  return [...new Set(names)].sort();
}
