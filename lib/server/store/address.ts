/** What `KV_PATH` may be: a file, `:memory:`, or the URL of a database server. */

const SSL_MODES = [
  "disable",
  "allow",
  "prefer",
  "require",
  "verify-ca",
  "verify-full",
];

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

/** What is wrong with `path`, if anything. It never quotes it: it may hold a password. */
export function addressFault(path: string): string | undefined {
  if (isPostgresUrl(path)) return postgresUrlFault(URL.parse(path));
  const isMistyped = /^["']?postgres(ql)?:|\bpassword=/i.test(path);
  const isKvConnect = /^https?:\/\/./.test(path);
  if (isMistyped || path.includes("://") && !isKvConnect) {
    return "must be a file, :memory:, a postgres:// address or an http(s) KV Connect address";
  }
}

function postgresUrlFault(url: URL | null): string | undefined {
  // An unescaped password spills into the later parts, which errors do quote.
  const hasSpilled = url !== null &&
    (`${url.pathname}${url.hash}`.includes("@") ||
      !url.username && !url.pathname && url.search.includes("@"));
  if (url === null || hasSpilled || /%(?![\da-f]{2})/i.test(url.password)) {
    return "must look like postgres://user:password@host:5432/database, with any " +
      "of / ? # % in the password written as %2F %3F %23 %25";
  }
  if (!SSL_MODES.includes(url.searchParams.get("sslmode") ?? "prefer")) {
    return `has an sslmode that is not one of ${SSL_MODES.join(", ")}`;
  }
}
