import { Hono } from "hono";
import type { FunctionComponent } from "preact";
import {
  type ConnectionInfo,
  type Context,
  type Handler,
  type Handlers,
  type Method,
  METHODS,
  type Middleware,
  page,
} from "./define.ts";
import { HttpError } from "./http_error.ts";
import { registerIsland } from "./islands.ts";
import type { Manifest, RouteModule } from "./manifest.ts";
import { renderPage } from "./render.ts";
import { middlewareOf, routeTable } from "./route_table.ts";
import { serveStatic } from "./static_files.ts";

interface HostOptions<State> {
  manifest: Manifest;
  config: { headers: Record<string, string> };
  initialState(req: Request, info?: ConnectionInfo): State;
  /** Told of anything but an `HttpError` that reaches the error page. */
  onError?(error: unknown, ctx: Context<State>): void;
}

export type RequestHandler = (
  req: Request,
  info?: ConnectionInfo,
) => Promise<Response>;

/** Builds the request handler: static files first, then file routes. */
export function createHost<State>(options: HostOptions<State>): RequestHandler {
  const { manifest } = options;
  for (const [name, Island] of Object.entries(manifest.islands)) {
    registerIsland(name, Island as FunctionComponent);
  }
  const router = createRouter(options);
  return async (req, info) =>
    withDefaultHeaders(
      await router.fetch(req, { info }),
      options.config.headers,
    );
}

export function withDefaultHeaders(
  response: Response,
  defaults: Record<string, string>,
): Response {
  const complete = (answer: Response): Response => {
    const { headers } = answer;
    for (const name in defaults) {
      if (!headers.has(name)) headers.set(name, defaults[name]);
    }
    return answer;
  };
  try {
    return complete(response);
  } catch {
    // A redirect's or a fetched response's own headers cannot be changed.
    return complete(new Response(response.body, response));
  }
}

type Router = Hono<{ Bindings: { info?: ConnectionInfo } }>;

function createRouter<State>(options: HostOptions<State>): Router {
  const { manifest } = options;
  const router: Router = new Hono({ strict: false });
  for (const path of Object.keys(manifest.assets.files)) {
    router.get(path, (c) => serveStatic(manifest, c.req.raw, path));
  }
  for (const route of routeTable<State>(manifest.routes)) {
    const chain = [...route.middleware, endpoint(manifest, route.module)];
    router.all(route.pattern, async (c) => {
      const params = c.req.param();
      const response = await run(options, chain, c.req.raw, params, c.env.info);
      if (response.status === 405 && !response.headers.has("allow")) {
        response.headers.set("allow", allowedMethods(route.module).join(", "));
      }
      return response;
    });
  }
  const unmatched = [...middlewareOf<State>(manifest.routes, []), notFound];
  return router.notFound((c) =>
    run(options, unmatched, c.req.raw, {}, c.env.info)
  );
}

function notFound(): never {
  throw new HttpError(404, "Not found");
}

/** Runs a chain of middleware, and turns whatever it throws into a page. */
async function run<State>(
  { manifest, initialState, onError = console.error }: HostOptions<State>,
  chain: Middleware<State>[],
  req: Request,
  params: Record<string, string>,
  info?: ConnectionInfo,
): Promise<Response> {
  let step = 0;
  const ctx: Context<State> = {
    req,
    url: new URL(req.url),
    params,
    state: initialState(req, info),
    error: null,
    next: async () => await chain[step++](ctx),
    redirect: (location, status = 302) =>
      new Response(null, { status, headers: { location } }),
  };
  try {
    return await ctx.next();
  } catch (error) {
    if (!(error instanceof HttpError)) onError(error, ctx);
    ctx.error = error;
    const status = error instanceof HttpError ? error.status : 500;
    const ErrorPage = manifest.routes["_error.tsx"].default;
    return renderPage(manifest, ErrorPage, ctx, page(undefined, { status }));
  }
}

/** The last link of a route's chain: its handler, then its page. */
function endpoint<State>(
  manifest: Manifest,
  module: RouteModule,
): Middleware<State> {
  return async (ctx) => {
    const handler = handlerFor<State>(module, ctx.req.method as Method);
    if (!handler) throw new HttpError(405, `${ctx.req.method} is not allowed`);
    const answer = await handler(ctx);
    if (answer instanceof Response) return answer;
    return renderPage(manifest, module.default, ctx, answer);
  };
}

function handlerFor<State>(
  module: RouteModule,
  method: Method,
): Handler<unknown, State> | undefined {
  const handlers = (module.handler ?? {}) as Handlers<unknown, State>;
  if (typeof handlers === "function") return handlers;
  if (!METHODS.includes(method)) return undefined;
  const get = handlers.GET ?? (module.default ? () => page() : undefined);
  return handlers[method] ??
    (method === "GET" || method === "HEAD" ? get : undefined);
}

function allowedMethods(module: RouteModule): Method[] {
  return METHODS.filter((method) => handlerFor(module, method));
}
