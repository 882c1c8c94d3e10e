import { createDefine } from "@/lib/host/mod.ts";
import type { State } from "@/lib/server/state.ts";

export const define = createDefine<State>();
