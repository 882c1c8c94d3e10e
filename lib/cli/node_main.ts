/** The command on Node. The built-ins must be there before any other module runs. */
import "@/lib/server/process/node_builtins.ts";

await import("./main.ts");
