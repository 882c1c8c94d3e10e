import { type FunctionComponent, h, hydrate } from "preact";

type IslandLoader = () => Promise<{ default: FunctionComponent<never> }>;

/** Brings the page's islands to life. Runs in the browser. */
export function hydrateIslands(loaders: Record<string, IslandLoader>): void {
  document.querySelectorAll<HTMLElement>("fw-island").forEach(async (root) => {
    const { name = "", props = "{}" } = root.dataset;
    const Island = (await loaders[name]()).default as FunctionComponent;
    hydrate(h(Island, JSON.parse(props)), root);
  });
}
