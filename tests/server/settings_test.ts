import assert from "node:assert/strict";
import { clientIp } from "@/lib/server/http/client_ip.ts";
import { parseSettings } from "@/lib/server/settings.ts";
import { settingsWarnings } from "@/lib/server/ops/warnings.ts";

Deno.test("with nothing set, or only blanks, the defaults hold", () => {
  const settings = parseSettings({ PORT: " ", RESEND_API_KEY: "" });
  assert.deepEqual(settings, {
    ...settings,
    port: 8787,
    host: "127.0.0.1",
    appUrl: "http://localhost:8787",
    kvPath: "data/firewriter.db",
    resend: undefined,
    practiceTargetSeconds: 480,
    practiceSilenceSeconds: 8,
    rateLimits: true,
    trustProxy: false,
  });
  assert.equal(parseSettings({ PORT: "3000" }).appUrl, "http://localhost:3000");
  assert.equal(parseSettings({ DENO_DEPLOY: "true" }).kvPath, undefined);
  const forImage = (MODEL_TIMEOUT_SECONDS) =>
    parseSettings({ MODEL_TIMEOUT_SECONDS }).imageTimeoutSeconds;
  assert.deepEqual(["", "200"].map(forImage), [180, 300]);
});

Deno.test("a bad value names its setting", () => {
  const bad = {
    PORT: ["eighty", "65536", "-1", "80.5"],
    HOST: ["http://example.com"],
    APP_URL: ["example.com", "ftp://example.com", "https://example.com/app"],
    KV_PATH: ["mysql://example.com"],
    OWNER_EMAIL: ["owner"],
    FROM_EMAIL: ["Name <>"],
    RESEND_BASE_URL: ["resend"],
    OPENAI_BASE_URL: ["localhost:11434"],
    PRACTICE_TARGET_SECONDS: ["0", "8m", "1e9"],
    PRACTICE_SILENCE_SECONDS: ["-1", "61"],
    IMAGE_TIMEOUT_SECONDS: ["301"],
    RATE_LIMITS: ["sometimes"],
    TRUST_PROXY: ["2"],
    SIGN_UP: ["closed"],
    AGENTS: ["on"],
    SMTP_URL: [
      "mail.example.com",
      "smtp://me:a/b@host",
      "smtp://host?secure=true",
    ],
  };
  for (const [name, values] of Object.entries(bad)) {
    for (const value of values) {
      assert.throws(() => parseSettings({ [name]: value }), {
        name: "SettingsError",
        message: new RegExp(`^${name} must`),
      });
    }
  }
  assert.throws(() => parseSettings({ RESEND_API_KEY: "re_1" }), /FROM_EMAIL/);
});

Deno.test("quotes that a reader of .env has kept are dropped", () => {
  const { resend, appUrl, trustProxy } = parseSettings({
    FROM_EMAIL: '"Firewriter <range@example.com>"',
    RESEND_API_KEY: "'re_1'",
    APP_URL: '"https://write.example"',
    TRUST_PROXY: '"on"',
    PORT: '""',
  });
  assert.deepEqual(
    [resend.from, resend.apiKey, appUrl, trustProxy],
    ["Firewriter <range@example.com>", "re_1", "https://write.example", true],
  );
  const FROM_EMAIL = '"Fire, Writer" <range@example.com>';
  assert.equal(
    parseSettings({ FROM_EMAIL, SMTP_URL: "smtp://a" }).smtp.from,
    FROM_EMAIL,
  );
});

Deno.test("only a public site is warned about its missing mail key", () => {
  const warnings = (APP_URL: string) =>
    settingsWarnings(parseSettings({ APP_URL }));
  assert.deepEqual(warnings("http://127.0.0.1:8000"), []);
  assert.match(warnings("https://localhost.example")[0], /RESEND_API_KEY/);
});

Deno.test("X-Forwarded-For counts only with TRUST_PROXY, and only its last hop", () => {
  const ipOf = (forwarded: string, trustProxy = true) =>
    clientIp(
      new Request("http://localhost", {
        headers: { "X-Forwarded-For": forwarded },
      }),
      {
        remoteAddr: { transport: "tcp", hostname: "::ffff:192.0.2.1", port: 1 },
        completed: Promise.resolve(),
      },
      trustProxy,
    );
  assert.equal(ipOf("203.0.113.9", false), "192.0.2.1");
  assert.equal(ipOf("198.51.100.1, 203.0.113.9"), "203.0.113.9");
  assert.equal(ipOf("nonsense"), "192.0.2.1");
  assert.equal(ipOf("2001:0DB8:0:0:1:2:3:4"), ipOf("2001:db8::9"));
  assert.notEqual(ipOf("2001:db8:0:1::9"), ipOf("2001:db8::9"));
});
