import manifest from "@/_fresh/manifest.ts";
import config from "@/fresh.config.ts";
import { createHost, type RequestHandler } from "@/lib/host/app.ts";
import { clientIp } from "./http/client_ip.ts";
import { describeRequest } from "./http/request_log.ts";
import type { Services } from "./services.ts";
import type { State } from "./state.ts";

/** The whole app as a function from request to response. */
export function createApp(services: Services): RequestHandler {
  return createHost<State>({
    manifest,
    config,
    initialState: (req, info) => ({
      services,
      user: null,
      ip: clientIp(req, info, services.settings.trustProxy),
    }),
    onError: (error, { req }) =>
      services.log.error(`${describeRequest(req)}: The page failed`, error),
  });
}
