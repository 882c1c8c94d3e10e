import { readCounters } from "@/lib/server/counters.ts";
import { RUNTIME } from "@/lib/server/process/runtime.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ state: { services } }) {
    await readCounters(services.kv); // Throws a 503 if the database does not answer.
    services.kv.refuseIfDamaged();
    await services.kv.requireWritable();
    return Response.json({
      ok: true,
      time: services.now(),
      runtime: RUNTIME,
      store: services.kv.store.kind,
    });
  },
});
