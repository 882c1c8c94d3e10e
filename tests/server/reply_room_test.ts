import assert from "node:assert/strict";
import {
  boundReplies,
  REPLY_ROOM_BYTES,
} from "@/lib/server/http/reply_room.ts";

const MB = 2 ** 20;
const ask = (response) =>
  boundReplies(() => Promise.resolve(response))(
    new Request("http://localhost/"),
  );

Deno.test("replies of any size arrive whole, with their status and headers", async () => {
  for (const length of [0, 1, 65_536, 65_537, 3 * MB]) {
    const bytes = Uint8Array.from({ length }, (_, i) => i % 251);
    const headers = { etag: "a" };
    const reply = await ask(new Response(bytes, { status: 404, headers }));
    assert.deepEqual([reply.status, reply.headers.get("etag")], [404, "a"]);
    assert.deepEqual(await reply.bytes(), bytes);
  }
});

Deno.test("unread replies are cut off, oldest first, once their room is full", async () => {
  let isSourceCancelled = false;
  const endless = new ReadableStream({
    pull: (controller) => controller.enqueue(new Uint8Array(1000)),
    cancel: () => void (isSourceCancelled = true),
  });
  const headers = { "content-disposition": "attachment" };
  const download = await ask(new Response(endless, { headers }));
  const fitting = REPLY_ROOM_BYTES / (4 * MB);
  const replies = [];
  while (replies.length < fitting + 2) {
    replies.push(await ask(new Response(new Uint8Array(4 * MB))));
  }
  await assert.rejects(replies[0].bytes(), /went unread/);
  await assert.rejects(download.bytes(), /went unread/);
  assert(isSourceCancelled);
  for (const reply of replies.slice(2)) {
    assert.equal((await reply.bytes()).length, 4 * MB);
  }
});
