import { define } from "@/routes/_define.ts";

export const handler = define.handlers(async ({ req, state }) => {
  const { serveMcp } = await import("@/lib/server/agents/api/mcp.ts");
  return serveMcp(state.services, req, state);
});
