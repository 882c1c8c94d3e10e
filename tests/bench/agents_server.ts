/** A server under load, in its own process with a new database file. */
import { HEAP_FLAGS } from "@/lib/server/process/permissions.ts";
import { SETTING_NAMES } from "@/lib/server/settings.ts";

/** Linux counts CPU time in hundredths of a second. */
const MS_PER_TICK = 10;

export async function startServer(entry, settings, denoFlags) {
  const folder = await Deno.makeTempDir();
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", HEAP_FLAGS, ...denoFlags, entry],
    env: {
      // An empty setting counts as unset, so no .env can name a model here.
      ...Object.fromEntries(SETTING_NAMES.map((name) => [name, ""])),
      PORT: "0",
      KV_PATH: `${folder}/bench.db`,
      ...settings,
    },
    stdout: "piped",
  }).spawn();

  let output = "";
  const port = await new Promise((resolve, reject) => {
    // The request log is read to its end, as a terminal or a journal would.
    child.stdout.pipeTo(
      new WritableStream({
        write(bytes) {
          if (output === undefined) return;
          output += new TextDecoder().decode(bytes);
          const found = / at http.*:(\d+)\n/.exec(output);
          if (!found) return;
          output = undefined;
          resolve(Number(found[1]));
        },
      }),
    ).then(() => reject(new Error(`${entry} did not start`)));
  });

  function readProc(file) {
    return Deno.build.os === "linux"
      ? Deno.readTextFileSync(`/proc/${child.pid}/${file}`)
      : "";
  }

  return {
    port,
    /** Of all its threads. NaN except on Linux, as is the memory. */
    cpuMs() {
      const [user, system] = readProc("stat").split(" ").slice(13, 15);
      return (Number(user) + Number(system)) * MS_PER_TICK;
    },
    peakMegabytes: () => /VmHWM:\s*(\d+)/.exec(readProc("status"))?.[1] / 1024,
    async [Symbol.asyncDispose]() {
      child.kill();
      await child.status;
      await Deno.remove(folder, { recursive: true });
    },
  };
}
