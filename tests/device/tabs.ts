/** The device's code with no page around it: real storage, and a real server. */
import assert from "node:assert/strict";
import { shareLogin } from "@/tests/browser/history_support.ts";
import { bundleScript } from "@/tests/support/bundle_page.ts";
import { Desk, stepsInBrowser } from "@/tests/support/desk.ts";

let script;

export class Tab extends Desk {
  static async open(context, app) {
    const tab = new Tab(await context.newPage(), app.url);
    await tab.page.goto(`${app.url}/api/health`);
    await tab.page.evaluate(
      await (script ??= bundleScript("tests/device/page.ts")),
    );
    await tab.call("load");
    return Object.assign(tab, { context, app });
  }

  /** Calls one of page.ts's functions. */
  call(name, ...args) {
    return this.page.evaluate(([name, args]) => device[name](...args), [
      name,
      args,
    ]);
  }

  /** Reads one of page.ts's signals. */
  read(name) {
    return this.page.evaluate((name) => device[name].value, name);
  }

  /** One round of sync. Returns why it failed, if it did. */
  async trySync() {
    await this.call("refresh");
    return (await this.read("syncProblem"))?.message;
  }

  async sync() {
    assert.equal(await this.trySync(), undefined);
  }

  /** Returns a client that shares this browser's login. */
  async signIn(email) {
    const client = await this.app.signIn(email);
    await shareLogin(this.context, client);
    await this.sync();
    return client;
  }

  async signOut(unsent = "keep", where = "here") {
    await this.call("signOut", await this.read("author"), where, unsent);
  }

  async statusOf(id) {
    return (await this.call("whereaboutsOf", id)).status;
  }
}

/** Like `stepsInBrowser`. A step also gets a `tab`, `newTab` and `newDevice`. */
export function stepsInTabs(name, steps, env) {
  const withTabs = (body) => async (site) => {
    const { app, context } = site;
    await using devices = new AsyncDisposableStack();
    const newTab = () => Tab.open(context, app);
    const newDevice = async () =>
      Tab.open(devices.use(await context.browser().newContext()), app);
    await body({ ...site, tab: await newTab(), newTab, newDevice });
  };
  const wrapped = Object.entries(steps).map(([n, body]) => [n, withTabs(body)]);
  stepsInBrowser(name, Object.fromEntries(wrapped), env);
}

export const idsOn = async (client) =>
  (await client.get("/api/sessions?limit=100")).body.sessions.map(({ id }) =>
    id
  );

export const weaponsOn = async (client) =>
  (await client.get("/api/weapons")).body.weapons.map(({ name }) => name);

/** Lets the next request for `url` reach the server, and holds back its answer. */
export async function holdAnswer(tab, url) {
  const [answered, released] = [0, 0].map(() => Promise.withResolvers());
  await tab.page.route(url, async (route) => {
    const response = await route.fetch();
    answered.resolve();
    await released.promise;
    await route.fulfill({ response });
  }, { times: 1 });
  return { answered: answered.promise, release: released.resolve };
}
