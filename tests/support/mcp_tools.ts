/** The MCP tools of the site that `call(path, init)` fetches from. */
export async function listMcpTools(call) {
  const post = (path, body, headers = {}) =>
    call(path, {
      method: "POST",
      headers: { "content-type": "application/json", ...headers },
      body: JSON.stringify(body),
    });
  const agent = await (await post("/api/v1/register", { name: "A" })).json();
  const list = { jsonrpc: "2.0", id: 1, method: "tools/list" };
  const response = await post("/mcp", list, {
    accept: "application/json, text/event-stream",
    "x-api-key": agent.api_key,
  });
  // The answer may come as JSON or as one event.
  const { result } = JSON.parse(/\{.*\}/.exec(await response.text())[0]);
  return result.tools;
}
