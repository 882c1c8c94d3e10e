/** WebKitGTK, the engine of Safari, through its WebDriver. */
import { eventually } from "../desk.ts";
import { findProgram } from "../programs.ts";
import { startProgram } from "./display.ts";

const driver = findProgram("WebKitWebDriver");

const PATHS = {
  Navigate: "url",
  ExecuteScript: "execute/sync",
  PerformActions: "actions",
  SetWindowRect: "window/rect",
  TakeScreenshot: "screenshot",
};

export const webkit = {
  name: "WebKit",
  programs: { WebKitWebDriver: driver },
  async start(stack, { env }) {
    const probe = Deno.listen({ hostname: "127.0.0.1", port: 0 });
    const { port } = probe.addr;
    probe.close();
    startProgram(stack, driver, ["--host=127.0.0.1", `--port=${port}`], {
      ...env,
      WEBKIT_DISABLE_COMPOSITING_MODE: "1",
    });
    async function call(path, body, method = body ? "POST" : "GET") {
      const response = await fetch(`http://127.0.0.1:${port}/${path}`, {
        method,
        body: JSON.stringify(body),
      });
      const { value } = await response.json();
      if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
      return value;
    }
    await eventually(() => call("status").catch(() => false), "WebKit");
    const { sessionId } = await call("session", { capabilities: {} });
    stack.defer(() => call(`session/${sessionId}`, undefined, "DELETE"));
    return (command, body) =>
      call(`session/${sessionId}/${PATHS[command]}`, body);
  },
};
