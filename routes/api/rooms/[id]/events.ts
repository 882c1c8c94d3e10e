import { readQuery } from "@/lib/server/http/request.ts";
import { roomEvents } from "@/lib/server/rooms/events.ts";
import { eventsQuery } from "@/lib/server/rooms/schemas.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  GET({ url, params, state: { services, ip } }) {
    const { only } = readQuery(url, eventsQuery);
    return roomEvents(services, params.id, ip, only === "changes");
  },
});
