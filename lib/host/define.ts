import type { ComponentChildren, FunctionComponent } from "preact";

/** Where a request came from. A handler called without a socket gets none. */
export interface ConnectionInfo {
  remoteAddr: { hostname: string };
}

export const METHODS = [
  "GET",
  "HEAD",
  "POST",
  "PUT",
  "PATCH",
  "DELETE",
  "OPTIONS",
] as const;
export type Method = typeof METHODS[number];

export interface Context<State> {
  req: Request;
  url: URL;
  params: Record<string, string>;
  state: State;
  /** What was thrown, while the error page renders. */
  error: unknown;
  next(): Promise<Response>;
  redirect(to: string, status?: number): Response;
}

export interface PageProps<Data = unknown, State = unknown>
  extends Pick<Context<State>, "req" | "url" | "params" | "state" | "error"> {
  data: Data;
  /** In `_app.tsx`: the page to wrap. */
  Component: FunctionComponent;
}

export interface PageResponse<Data> extends ResponseInit {
  data: Data;
}

export type Middleware<State> = (
  ctx: Context<State>,
) => Response | Promise<Response>;

type Answer<Data> = Response | PageResponse<Data>;

export type Handler<Data, State> = (
  ctx: Context<State>,
) => Answer<Data> | Promise<Answer<Data>>;

export type Handlers<Data, State> =
  | Handler<Data, State>
  | { [M in Method]?: Handler<Data, State> };

type DataIn<Result> = Result extends Response ? never
  : Result extends PageResponse<infer Data> ? Data
  : never;

/** The data that a route's handlers pass to its page. */
type DataOf<H> = H extends (ctx: never) => infer Result
  ? DataIn<Awaited<Result>>
  : { [M in keyof H]: DataOf<H[M]> }[keyof H];

type Page<H, State> = (props: PageProps<DataOf<H>, State>) => ComponentChildren;

interface Define<State> {
  handlers<H extends Handlers<unknown, State>>(handlers: H): H;
  page<H = never>(render: Page<H, State>): Page<H, State>;
  middleware<M extends Middleware<State> | Middleware<State>[]>(chain: M): M;
}

/** Functions that return their argument, typed for the app's state. */
export function createDefine<State>(): Define<State> {
  const same = <T>(value: T): T => value;
  return { handlers: same, page: same, middleware: same };
}

/** A handler's answer that renders the route's page. */
export function page<Data = undefined>(
  data?: Data,
  init?: ResponseInit,
): PageResponse<Data> {
  return { ...init, data: data as Data };
}
