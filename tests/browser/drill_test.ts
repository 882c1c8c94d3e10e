/** The owner's worst day: the database is emptied, and the last backup is old. */
import assert from "node:assert/strict";
import { chromiumTest } from "../support/chromium.ts";
import { openSite } from "../support/desk.ts";
import { emptyAndRestore, runUpkeep } from "../support/drill.ts";
import { readRecord, turnOn } from "../support/encryption.ts";
import { storeRecords, UNLIMITED } from "../support/records.ts";
import { Diary } from "./diary.ts";

chromiumTest(
  "after the automatic backup is restored, two writers' browsers bring back every record",
  async () => {
    await using site = await openSite({ app: { file: true, env: UNLIMITED } });
    const { app, context } = site;
    const plain = await app.signIn("plain@example.com");
    const encrypted = await app.signIn("encrypted@example.com");
    const writers = [plain, encrypted];
    const key = await turnOn(encrypted);
    const write = (writer, id) =>
      storeRecords(writer, [{ id, text: `Words: ${id}` }]);
    for (const writer of writers) {
      await write(writer, "old");
      await write(writer, "regretted");
    }
    await runUpkeep(app);

    const diaries = [];
    for (const writer of writers) {
      await write(writer, "new");
      await writer.delete("/api/sessions/regretted");
      const diary = await Diary.open(
        await context.browser().newContext(),
        writer,
      );
      await diary.go("/history");
      await diary.settled();
      await diary.go("/manual");
      diaries.push(diary);
    }

    await emptyAndRestore(app);
    for (const [i, writer] of writers.entries()) {
      assert.equal((await writer.get("/api/sessions/new")).status, 404);
      await diaries[i].go("/history");
      await diaries[i].settled();
      const { sessions } = (await writer.get("/api/sessions")).body;
      assert.deepEqual(sessions.map(({ id }) => id).sort(), ["new", "old"]);
      assert.equal((await readRecord(writer, "new", key)).text, "Words: new");
    }
  },
);
