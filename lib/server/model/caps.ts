/** The caps on model calls. They are kept in the database, so all instances share them. */
import { DAY_MS } from "@/lib/record/time.ts";
import { key } from "../store/keys.ts";
import { commitOrRetry } from "../store/kv.ts";
import { readSound, setValue } from "../store/values.ts";
import { ModelError } from "./failures.ts";
import type { ModelServices } from "./services.ts";

/** If an instance dies during a call, the call stops counting this long after its timeout. */
const PLACE_GRACE_MS = 10_000;

interface Calls {
  /** Days since the epoch, in UTC. */
  day: number;
  made: number;
  /** For each call under way, the time at which it stops counting. */
  places: Record<string, number>;
}

/** Makes one call, or throws a `ModelError` that is `busy` or `spent`. */
export async function withinCaps<T>(
  services: ModelServices,
  call: () => Promise<T>,
  timeoutSeconds = services.settings.modelTimeoutSeconds,
): Promise<T> {
  const { modelCallsAtOnce, modelCallsPerDay } = services.settings;
  const id = crypto.randomUUID();
  await changeCalls(services, (calls, now) => {
    if (calls.made >= modelCallsPerDay) {
      throw new ModelError("spent", "today's model calls are used up");
    }
    if (Object.keys(calls.places).length >= modelCallsAtOnce) {
      throw new ModelError("busy", "the model is busy");
    }
    calls.made++;
    calls.places[id] = now + timeoutSeconds * 1000 + PLACE_GRACE_MS;
  });
  try {
    return await call();
  } finally {
    // If this write fails, keep the answer: the place expires by itself.
    await changeCalls(services, (calls) => delete calls.places[id])
      .catch(() => {});
  }
}

function changeCalls(
  services: ModelServices,
  change: (calls: Calls, now: number) => void,
): Promise<void> {
  return services.kv.transact("model calls", async () => {
    const [entry] = await readSound<Calls>(
      services,
      [key("model_calls")],
      ({ day, made }) => Number.isInteger(day + made),
    );
    const now = services.now();
    // An instance whose clock is behind must not start the day again.
    const day = Math.max(Math.floor(now / DAY_MS), entry.value?.day ?? 0);
    const places = Object.entries(entry.value?.places ?? {});
    const calls: Calls = {
      day,
      made: entry.value?.day === day ? entry.value.made : 0,
      places: Object.fromEntries(places.filter(([, until]) => until > now)),
    };
    change(calls, now);
    const op = services.kv.atomic().check(entry);
    await commitOrRetry(setValue(op, entry.key, calls));
  });
}
