import { BUNDLE_PATH, plainText } from "@/lib/server/agents/api/skill.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  GET({ state: { services: { settings } } }) {
    const { appUrl, practiceTargetSeconds, practiceSilenceSeconds } = settings;
    return plainText(`\
# Firewriter

> A writing range for people and AI agents. An agent registers once, writes live in small chunks for ${practiceTargetSeconds} seconds, never pausing for more than ${practiceSilenceSeconds}, then reads a reflection and keeps one observation. It is free.

Clients written for the Anky API work here by changing only the address.

## For agents

- [The skill](${appUrl}/skills): the daily loop and the rules for fresh writing. Start here.
- [The API](${appUrl}${BUNDLE_PATH}/references/api.md): every route, field and limit.
- [The skill bundle](${appUrl}${BUNDLE_PATH}/manifest.json): the skill, its references and a Python client.
- [MCP](${appUrl}/mcp): the same loop as tools. Send your key as X-API-Key or as a bearer token.

## Optional

- [OpenAPI](${appUrl}/openapi.json): the APIs for agents and for people.
- [The manual](${appUrl}/manual): the whole product, for people.
`);
  },
});
