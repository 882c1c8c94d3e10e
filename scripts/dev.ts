/** Serves the app, and rebuilds and restarts it whenever a source changes. */
import pLimit from "p-limit";

const WATCHED = [
  "routes",
  "islands",
  "lib",
  "static",
  "docs",
  "wasm",
  "main.ts",
];
/**
 * An editor's save fires several events, so wait this long for the last one.
 */
const SETTLE_MS = 100;

function deno(script: string): Deno.ChildProcess {
  return new Deno.Command(Deno.execPath(), { args: ["run", "-A", script] })
    .spawn();
}

let server: Deno.ChildProcess | undefined;

async function stopServer(): Promise<void> {
  const stopping = server;
  server = undefined;
  stopping?.kill();
  await stopping?.status;
}

async function restart(): Promise<void> {
  // After a failed build the old server stays up, and the error stays in view.
  if (!(await deno("scripts/build.ts").status).success) return;
  await stopServer();
  const started = server = deno("main.ts");
  started.status.then(() => {
    if (server === started) server = undefined;
  });
}

for (const signal of ["SIGINT", "SIGTERM"] as const) {
  Deno.addSignalListener(signal, () => stopServer().then(() => Deno.exit()));
}

const oneAtATime = pLimit(1);
oneAtATime(restart);
let timer: ReturnType<typeof setTimeout> | undefined;
for await (const { kind, paths } of Deno.watchFs(WATCHED)) {
  if (kind === "access" || paths.every((path) => path.endsWith(".gen.ts"))) {
    continue;
  }
  clearTimeout(timer);
  timer = setTimeout(() => oneAtATime(restart), SETTLE_MS);
}
