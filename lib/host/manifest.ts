import type { FunctionComponent } from "preact";

/** A file in `routes/`. Its name decides what its default export is. */
export interface RouteModule {
  handler?: unknown;
  default?: unknown;
}

export interface StaticFile {
  contentType: string;
  etag: string;
  /** Whether `.br` and `.gz` copies lie beside it. */
  isCompressed: boolean;
}

/** What the build made for the browser. Every string is a URL path. */
export interface Assets {
  files: Record<string, StaticFile>;
  stylesheet: string;
  font: string;
  headScript: string;
  /** For each island, the script that hydrates it, then the modules that it needs. */
  modules: Record<string, string[]>;
}

/** The app, as the build lists it. */
export interface Manifest {
  /** By path inside `routes/`. */
  routes: Record<string, RouteModule>;
  islands: Record<string, FunctionComponent<never>>;
  assets: Assets;
  staticRoot: URL;
}

/** Files under this path carry a hash of their content in their name. */
export const HASHED_PATH = "/assets/";
