/** Firefox, through Marionette: WebDriver's commands, each sent as `length:json`. */
import { Buffer } from "node:buffer";
import { eventually } from "../eventually.ts";
import { findProgram } from "../programs.ts";
import { startProgram } from "./display.ts";

const program = findProgram(["firefox-esr", "firefox"]);

const PREFERENCES = {
  "marionette.port": 0,
  // Marionette would fake the focus, and dead keys need the real one.
  "focusmanager.testmode": false,
  // With no names resolved, it stays on loopback.
  "network.dns.disabled": true,
  "dom.ipc.processPrelaunch.enabled": false,
  "dom.storageManager.prompt.testing": true,
};

export const firefox = {
  name: "Firefox",
  windowClass: "firefox",
  programs: { Firefox: program },
  async start(stack, { env, home }) {
    const preferences = Object.entries(PREFERENCES)
      .map(([name, value]) => `user_pref("${name}", ${value});\n`);
    await Deno.writeTextFile(`${home}/user.js`, preferences.join(""));
    startProgram(stack, program, ["--marionette", "--profile", home], env);
    const port = await eventually(
      () => Deno.readTextFile(`${home}/MarionetteActivePort`).catch(() => ""),
      "Firefox",
    );
    const socket = await Deno.connect({ hostname: "127.0.0.1", port: +port });
    const [reader, writer] = [
      socket.readable.getReader(),
      socket.writable.getWriter(),
    ];
    stack.defer(() => reader.cancel());

    async function receive() {
      let bytes = Buffer.alloc(0);
      while (true) {
        bytes = Buffer.concat([bytes, (await reader.read()).value]);
        const json = bytes.subarray(bytes.indexOf(":") + 1);
        if (json.length === parseInt(bytes)) return JSON.parse(json);
      }
    }
    async function send(command, body) {
      const json = JSON.stringify([0, 0, `WebDriver:${command}`, body]);
      await writer.write(Buffer.from(`${Buffer.byteLength(json)}:${json}`));
      const [, , error, result] = await receive();
      if (error) throw new Error(`${error.error}: ${error.message}`);
      return result?.value;
    }
    await receive();
    await send("NewSession", {});
    return send;
  },
};
