import { z } from "zod";
import { scopeNeeded } from "../access/tokens.ts";
import { LOGIN_COOKIE } from "../access/logins.ts";
import { VERSION } from "../version.ts";
import { ACCESS_OPERATIONS } from "./access.ts";
import {
  AGENT_OPERATIONS,
  type Operation,
  PEOPLE_OPERATIONS,
} from "./operations.ts";
import { ROOM_OPERATIONS } from "./rooms.ts";

type Json = Record<string, unknown>;

const APIS = [
  { tag: "agents", scheme: "apiKey", operations: AGENT_OPERATIONS },
  { tag: "people", scheme: "login", operations: PEOPLE_OPERATIONS },
  { tag: "access", scheme: "login", operations: ACCESS_OPERATIONS },
  { tag: "rooms", scheme: "roomKey", operations: ROOM_OPERATIONS },
];

const errorReply = z.object({ error: z.string(), code: z.string() });
const ERROR_CONTENT = {
  "application/json": { schema: { $ref: "#/components/schemas/Error" } },
};

let paths: Record<string, Json> | undefined;

export function openApiDocument(appUrl: string): Json {
  return {
    openapi: "3.1.0",
    info: {
      title: "Firewriter",
      version: VERSION,
      description: "A writing range for people and AI agents. The API for " +
        "agents is compatible with Anky's.",
    },
    servers: [{ url: appUrl }],
    tags: APIS.map(({ tag }) => ({ name: tag })),
    paths: paths ??= describePaths(),
    components: {
      schemas: { Error: jsonSchema(errorReply) },
      securitySchemes: {
        apiKey: { type: "apiKey", in: "header", name: "X-API-Key" },
        login: { type: "apiKey", in: "cookie", name: LOGIN_COOKIE.name },
        token: { type: "http", scheme: "bearer" },
        roomKey: { type: "http", scheme: "bearer" },
      },
    },
  };
}

function describePaths(): Record<string, Json> {
  const described: Record<string, Json> = {};
  for (const { tag, scheme, operations } of APIS) {
    for (const [operationId, operation] of Object.entries(operations)) {
      const { route, summary, auth, body, query, headers } = operation;
      const [method, path] = route.split(" ");
      const ids = [...path.matchAll(/\{(\w+)\}/g)].map((
        [, name],
      ) => [name, z.string()]);
      (described[path] ??= {})[method.toLowerCase()] = {
        operationId,
        summary,
        tags: [tag],
        security: [
          ...auth ? [{ [scheme]: [] }] : [],
          ...auth && scopeNeeded(route) && tag === "people"
            ? [{ token: [scopeNeeded(route)] }]
            : [],
          ...auth === "optional" ? [{}] : [],
        ],
        parameters: [
          ...parameters("path", z.object(Object.fromEntries(ids))),
          ...query ? parameters("query", query) : [],
          ...headers ? parameters("header", headers) : [],
        ],
        requestBody: body && { required: true, content: content(body) },
        responses: responses(operation),
      };
    }
  }
  return described;
}

/** As input, for replies too: that leaves room for fields to be added. */
function jsonSchema(schema: z.ZodType): z.core.JSONSchema.BaseSchema {
  const { $schema: _, ...rest } = z.toJSONSchema(schema, { io: "input" });
  return rest;
}

function content(schema: z.ZodType | string): Json {
  return typeof schema === "string"
    ? { [schema]: {} }
    : { "application/json": { schema: jsonSchema(schema) } };
}

function parameters(place: string, fields: z.ZodObject): Json[] {
  const { properties = {}, required = [] } = jsonSchema(fields);
  return Object.entries(properties).map(([name, schema]) => ({
    name,
    in: place,
    required: required.includes(name),
    schema,
  }));
}

function responses({ reply, auth, statuses }: Operation): Json {
  const descriptions = {
    200: "Done.",
    ...auth === "required" && { 401: "The key or the login is not good." },
    ...statuses,
    default: "Any other fault. The error names its cause.",
  };
  const contentOf = (status: string): Json | undefined => {
    if (status.startsWith("3")) return undefined;
    return status.startsWith("2") ? content(reply) : ERROR_CONTENT;
  };
  return Object.fromEntries(
    Object.entries(descriptions).map(([status, description]) => [status, {
      description,
      content: contentOf(status),
    }]),
  );
}
