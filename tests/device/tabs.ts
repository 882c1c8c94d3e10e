/** The device's code with no page around it: real storage, and a real server. */
import { shareLogin } from "@/tests/browser/history_support.ts";
import { bundleScript } from "@/tests/support/bundle_page.ts";
import { stepsInBrowser } from "@/tests/support/desk.ts";

let script;

/** Like `stepsInBrowser`. A step also gets `newTab`, `signIn` and a first `tab`. */
export function stepsInTabs(name, steps) {
  const withTabs = (body) => async (site) => {
    const { app, context, email } = site;
    async function newTab() {
      const tab = await context.newPage();
      await tab.goto(`${app.url}/api/health`);
      await tab.evaluate(
        await (script ??= bundleScript("tests/device/page.ts")),
      );
      await tab.evaluate(() => device.loadState());
      return tab;
    }
    const tab = await newTab();
    async function signIn(address = email) {
      const client = await app.signIn(address);
      await shareLogin(context, client);
      await tab.evaluate(() => device.sync());
      return client;
    }
    await body({ ...site, tab, newTab, signIn });
  };
  const wrapped = Object.entries(steps).map(([n, body]) => [n, withTabs(body)]);
  stepsInBrowser(name, Object.fromEntries(wrapped));
}
