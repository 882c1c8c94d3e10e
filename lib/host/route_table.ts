import type { Middleware } from "./define.ts";
import type { RouteModule } from "./manifest.ts";

export interface Route<State> {
  /** A Hono pattern. */
  pattern: string;
  module: RouteModule;
  middleware: Middleware<State>[];
}

/** Turns route files into patterns, the most specific first. */
export function routeTable<State>(
  modules: Record<string, RouteModule>,
): Route<State>[] {
  return Object.keys(modules)
    .filter((file) => !/(^|\/)_/.test(file))
    .sort((a, b) => specificity(a).localeCompare(specificity(b)))
    .map((file) => ({
      pattern: "/" + segmentsOf(file).map(toPattern).join("/"),
      module: modules[file],
      middleware: middlewareOf(modules, file.split("/").slice(0, -1)),
    }));
}

/** The middleware of a folder and its parents, from the root down. */
export function middlewareOf<State>(
  modules: Record<string, RouteModule>,
  folders: string[],
): Middleware<State>[] {
  return ["", ...folders].flatMap((_, depth) => {
    const file = [...folders.slice(0, depth), "_middleware.ts"].join("/");
    return (modules[file]?.default ?? []) as Middleware<State>[];
  });
}

function segmentsOf(file: string): string[] {
  const segments = file.replace(/\.tsx?$/, "").split("/");
  return segments.at(-1) === "index" ? segments.slice(0, -1) : segments;
}

/**
 * A key that sorts the most specific route first. Each segment gives a digit: 0
 * for a literal, 1 for `[id]` and 2 for `[...rest]`.
 */
function specificity(file: string): string {
  return segmentsOf(file)
    .map((name) => name.startsWith("[...") ? 2 : name.startsWith("[") ? 1 : 0)
    .join("");
}

function toPattern(segment: string): string {
  return segment
    .replace(/^\[\.\.\.(\w+)\]$/, ":$1{.+}")
    .replace(/^\[(\w+)\]$/, ":$1");
}
