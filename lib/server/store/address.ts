/** What `KV_PATH` may be: a file, `:memory:`, or the URL of a database server. */
import { parseAddress, withVariables } from "./postgres/address.ts";

export function isFilePath(path: string | undefined): path is string {
  return path !== undefined && path !== ":memory:" && !path.includes("://");
}

export function isPostgresUrl(path: string | undefined): boolean {
  return /^postgres(ql)?:\/\//i.test(path ?? "");
}

export function databaseKind(
  path: string | undefined,
): "file" | "memory" | "postgres" | "remote" {
  if (isFilePath(path)) return "file";
  if (isPostgresUrl(path)) return "postgres";
  return path === ":memory:" ? "memory" : "remote";
}

/**
 * `path` as it is to be opened. If it cannot be, the error says why, in words
 * that go on from the setting's name. They never quote it: it may hold a password.
 */
export function checkAddress(
  path: string,
  environment: Record<string, string | undefined>,
): string {
  if (isPostgresUrl(path)) {
    const address = withVariables(path, environment);
    parseAddress(address);
    return address;
  }
  const isMistyped = /^["']?postgres(ql)?:|\bpassword=/i.test(path);
  const isKvConnect = /^https?:\/\/./.test(path);
  if (!isMistyped && (isKvConnect || !path.includes("://"))) return path;
  throw new Error(
    "must be a file, :memory:, a postgres:// address or an http(s) KV Connect address",
  );
}
