import { type FunctionComponent, h } from "preact";
import { renderToString } from "preact-render-to-string";
import type { Context, PageProps, PageResponse } from "./define.ts";
import { UsedIslands } from "./islands.ts";
import type { Assets, Manifest } from "./manifest.ts";

type PageComponent = FunctionComponent<Omit<PageProps, "Component">>;

/** Renders a page inside `_app.tsx`, and adds the assets that it needs. */
export function renderPage(
  { routes, assets }: Manifest,
  Page: unknown,
  { req, url, params, state, error }: Context<unknown>,
  { data, ...init }: PageResponse<unknown>,
): Response {
  const props = { req, url, params, state, error, data };
  const App = routes["_app.tsx"].default as FunctionComponent<PageProps>;
  const Component: FunctionComponent = () => h(Page as PageComponent, props);
  const islands = new Set<string>();
  const html = renderToString(
    h(
      UsedIslands.Provider,
      { value: islands },
      h(App, { ...props, Component }),
    ),
  ).replace("</head>", () => `${assetTags(assets, [...islands])}</head>`);

  const headers = new Headers(init.headers);
  headers.set("content-type", "text/html; charset=utf-8");
  return new Response(`<!DOCTYPE html>${html}`, { ...init, headers });
}

function assetTags(assets: Assets, islands: string[]): string {
  const [script, ...modules] = new Set(
    islands.flatMap((name) => assets.modules[name]),
  );
  return [
    `<link rel="preload" href="${assets.font}" as="font" crossorigin>`,
    `<link rel="stylesheet" href="${assets.stylesheet}">`,
    `<script src="${assets.headScript}"></script>`,
    ...modules.map((url) => `<link rel="modulepreload" href="${url}">`),
    script ? `<script type="module" src="${script}"></script>` : "",
  ].join("");
}
