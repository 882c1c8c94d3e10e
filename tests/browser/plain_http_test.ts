/** At a name on a home network there is no WebCrypto, and there are no locks. */
import assert from "node:assert/strict";
import { chromiumTest } from "../support/chromium.ts";
import { openSite } from "../support/desk.ts";
import { markedFields, readRecord, turnOn } from "../support/encryption.ts";
import { CHROMIUM_ARGS } from "../support/find_chromium.ts";
import { storeRecords } from "../support/records.ts";
import { Diary } from "./diary.ts";

const NAME = "diary.test";

chromiumTest("an encrypted diary works on plain http", async () => {
  const args = CHROMIUM_ARGS.map((arg) =>
    arg.replace("rules=", `rules=MAP ${NAME} 127.0.0.1, `)
  );
  await using site = await openSite({ launch: { args } });
  const { app, context } = site;
  app.services.settings.appUrl = app.url.replace("127.0.0.1", NAME);
  const writer = await app.signIn();
  await storeRecords(writer, [{ id: "a", ...markedFields("March") }]);
  const key = await turnOn(writer);

  const diary = await Diary.open(context, writer);
  await diary.go("/history/a");
  assert.equal(await diary.page.evaluate("isSecureContext"), false);
  await diary.unlock();
  await diary.see("of March grew");
  await diary.finish("Written over plain http.");
  await diary.settled();
  const { sessions } = (await writer.get("/api/sessions")).body;
  const { id } = sessions.find(({ id }) => id !== "a");
  assert.equal(
    (await readRecord(writer, id, key)).text,
    "Written over plain http.",
  );
});
