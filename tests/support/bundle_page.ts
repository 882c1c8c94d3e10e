import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";
import { launchChromium } from "./chromium.ts";

const COMMON = {
  absWorkingDir: fileURLToPath(new URL("../..", import.meta.url)),
  alias: { "@": "." },
  bundle: true,
  write: false,
};

/** A source file as one script, which `page.evaluate` can run in any page. */
export async function bundleScript(entry) {
  const built = await esbuild.build({ ...COMMON, entryPoints: [entry] });
  return built.outputFiles[0].text;
}

/**
 * An empty page in Chromium that can `import("/NAME.js")` for each of `modules`,
 * which maps names to source files. `requests` lists the scripts it has fetched.
 */
export async function openBundlePage(modules, headers = {}) {
  const { outputFiles } = await esbuild.build({
    ...COMMON,
    entryPoints: modules,
    outdir: "bundle",
    splitting: true,
    format: "esm",
  });
  const scripts = new Map(
    outputFiles.map((
      { path, text },
    ) => [`/${path.split(/[\\/]/).at(-1)}`, text]),
  );
  const requests = [];
  const server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    (request) => {
      const script = scripts.get(new URL(request.url).pathname);
      if (script) requests.push(script);
      const type = script ? "text/javascript" : "text/html";
      return new Response(script ?? "<!doctype html>", {
        headers: { "content-type": type, ...headers },
      });
    },
  );
  const browser = await launchChromium();
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.addr.port}/`);
  return {
    page,
    requests,
    version: browser.version(),
    async [Symbol.asyncDispose]() {
      await browser.close();
      await server.shutdown();
    },
  };
}
