/** WebKitGTK, the engine of Safari, through its WebDriver. */
import { eventually } from "../eventually.ts";
import { findProgram } from "../programs.ts";
import { startProgram } from "./display.ts";

const driver = findProgram("WebKitWebDriver");

const PATIENCE_MS = 30_000;
/** With its page cache on, the driver can stall after a navigation. */
const FLAGS = ["--automation", "--enable-page-cache=false"];
const PATHS = {
  Navigate: "url",
  ExecuteScript: "execute/sync",
  SetWindowRect: "window/rect",
};

export const webkit = {
  name: "WebKit",
  windowClass: "MiniBrowser",
  programs: { WebKitWebDriver: driver },
  async start(stack, { env }) {
    const probe = Deno.listen({ hostname: "127.0.0.1", port: 0 });
    const { port } = probe.addr;
    probe.close();
    startProgram(stack, driver, ["--host=127.0.0.1", `--port=${port}`], {
      ...env,
      WEBKIT_DISABLE_DMABUF_RENDERER: "1",
    });
    async function call(path, body, method = body ? "POST" : "GET") {
      const response = await fetch(`http://127.0.0.1:${port}/${path}`, {
        method,
        signal: AbortSignal.timeout(PATIENCE_MS),
        body: JSON.stringify(body),
      });
      const { value } = await response.json();
      if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
      return value;
    }
    await eventually(() => call("status").catch(() => false), "WebKit");
    const { sessionId } = await call("session", {
      capabilities: {
        alwaysMatch: { "webkitgtk:browserOptions": { args: FLAGS } },
      },
    });
    stack.defer(() => call(`session/${sessionId}`, undefined, "DELETE"));
    return (command, body) =>
      call(`session/${sessionId}/${PATHS[command]}`, body);
  },
};
