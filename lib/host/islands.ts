/**
 * Marks islands in server-rendered HTML. Preact's vnode hook swaps each one
 * for a wrapper that writes its name and props where the client finds them.
 *
 * @module
 */
import { createContext, type FunctionComponent, h, options } from "preact";
import { useContext } from "preact/hooks";

/** Collects the islands that a page uses. Null inside an island. */
export const UsedIslands = createContext<Set<string> | null>(null);

const wrappers = new Map<unknown, FunctionComponent>();
let isUnwrapping = false;

const previousHook = options.vnode;
options.vnode = (vnode) => {
  const wrapper = isUnwrapping ? undefined : wrappers.get(vnode.type);
  if (wrapper) vnode.type = wrapper;
  previousHook?.(vnode);
};

export function registerIsland(name: string, Island: FunctionComponent): void {
  wrappers.set(Island, function IslandWrapper(props) {
    const used = useContext(UsedIslands);
    isUnwrapping = true;
    const island = h(Island, props);
    isUnwrapping = false;
    if (!used) return island;
    used.add(name);
    return h(
      "fw-island",
      { "data-name": name, "data-props": serializeProps(name, props) },
      h(UsedIslands.Provider, { value: null }, island),
    );
  });
}

function serializeProps(name: string, props: object): string {
  return JSON.stringify(props, function (key, value) {
    // Check the original value: `toJSON` has already turned a Date into a
    // string.
    if (isPlainJson(this[key])) return value;
    throw new TypeError(`Prop "${key}" of island ${name} is not plain JSON`);
  });
}

function isPlainJson(value: unknown): boolean {
  if (typeof value === "number") return Number.isFinite(value);
  if (typeof value !== "object") {
    return ["string", "boolean", "undefined"].includes(typeof value);
  }
  return value === null || Array.isArray(value) || value.constructor === Object;
}
