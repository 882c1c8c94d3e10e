/** The baseline: a handler that reads a chunk, commits it and does nothing else. */
const kv = await Deno.openKv(Deno.env.get("KV_PATH"));
const encoder = new TextEncoder();

Deno.serve({
  hostname: "127.0.0.1",
  port: 0,
  onListen: ({ port }) => console.log(`Listening at http://127.0.0.1:${port}`),
}, async (req) => {
  const { session_id, seq, text } = await req.json();
  await kv.set([session_id, seq], encoder.encode(text));
  return Response.json({ ok: true });
});
