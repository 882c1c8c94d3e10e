import assert from "node:assert/strict";
import { createTestApp } from "../support/app.ts";
import type { Reply } from "../support/client.ts";
import { assertRefused } from "../support/records.ts";

type Failure = [statusCode: number, name: string, message: string];

interface Sending {
  reply: Reply;
  logs: string;
  url: string;
  code: string;
  sent: { headers: Headers; body: Record<string, string> }[];
}

/** Asks for a link from an app whose Resend answers with `failures`, then succeeds. */
async function send(...failures: Failure[]): Promise<Sending> {
  const sent: Sending["sent"] = [];
  await using resend = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    async (req) => {
      sent.push({ headers: new Headers(req.headers), body: await req.json() });
      const [statusCode, name, message] = failures.shift() ?? [];
      if (!statusCode) return Response.json({ id: "sent" });
      return Response.json(name ? { statusCode, name, message } : { message }, {
        status: statusCode,
        headers: { "retry-after": "0.01" },
      });
    },
  );
  await using app = await createTestApp({
    env: {
      RESEND_API_KEY: "re_test",
      FROM_EMAIL: "Firewriter <hello@example.com>",
      RESEND_BASE_URL: `http://127.0.0.1:${resend.addr.port}/`,
    },
  });
  const reply = await app.client().post("/api/auth/request", {
    email: "Writer@example.com",
  });
  return { reply, logs: app.logs.join("\n"), sent, ...app.lastMail() };
}

Deno.test("the mail holds the link and the code, and the log neither", async () => {
  const { reply, logs, url, code, sent: [{ headers, body }] } = await send();
  assert.equal(reply.status, 200);
  assert.equal(headers.get("Authorization"), "Bearer re_test");
  assert.equal(body.from, "Firewriter <hello@example.com>");
  assert.equal(body.to, "writer@example.com");
  for (const part of [body.text, body.html]) {
    assert(part.includes(url) && part.includes(code));
  }
  assert(!logs.includes(url.slice(-64)));
});

Deno.test("a passing fault is retried under one idempotency key", async () => {
  const { reply, sent } = await send(
    [500, "application_error", "Oops"],
    [429, "rate_limit_exceeded", "Too many requests"],
  );
  assert.equal(reply.status, 200);
  const keys = sent.map(({ headers }) => headers.get("Idempotency-Key"));
  assert(keys[0]);
  assert.deepEqual(keys, Array(3).fill(keys[0]));
});

Deno.test("a gateway's error, which names no status, is retried", async () => {
  const { reply, sent } = await send([504, "", "Endpoint request timed out"]);
  assert.deepEqual([reply.status, sent.length], [200, 2]);
});

Deno.test("a lasting fault tells the writer, and logs its cause", async () => {
  const causes: [Failure, RegExp][] = [
    [[400, "validation_error", "API key is invalid"], /Bad key/],
    [
      [403, "validation_error", "The domain is not verified"],
      /Unverified domain/,
    ],
    [
      [422, "validation_error", "Invalid `to`: not domains like example.com"],
      /Resend answered 422/,
    ],
    [[429, "daily_quota_exceeded", "Come back tomorrow"], /quota is used up/],
  ];
  for (const [failure, cause] of causes) {
    const { reply, logs, sent } = await send(failure);
    assertRefused(reply, 502, "mail_failed", /could not be sent/);
    assert.match(logs, cause);
    assert.equal(sent.length, 1);
  }
});
