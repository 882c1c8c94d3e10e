import { Buffer } from "node:buffer";

/**
 * One agent's keep-alive connection. It speaks just enough HTTP/1.1, because
 * `fetch` would share connections and take the CPU that is being measured.
 */
export class Connection {
  #socket;
  #buffer = Buffer.alloc(2048);
  key = "";

  static async open(port) {
    const connection = new Connection();
    connection.#socket = await Deno.connect({ hostname: "127.0.0.1", port });
    connection.#socket.setNoDelay(true);
    return connection;
  }

  /** A POST if there is a body, and otherwise a GET. */
  call(path, body) {
    return this.send(
      `${body ? "POST" : "GET"} /api/v1/${path}`,
      `X-API-Key: ${this.key}`,
      body,
    );
  }

  async send(route, header, body) {
    const json = body ? JSON.stringify(body) : "";
    let unsent = Buffer.from(
      `${route} HTTP/1.1\r\n` +
        `Host: 127.0.0.1\r\n${header}\r\n` +
        "Content-Type: application/json\r\n" +
        `Content-Length: ${Buffer.byteLength(json)}\r\n\r\n${json}`,
    );
    while (unsent.length > 0) {
      unsent = unsent.subarray(await this.#socket.write(unsent));
    }
    let received = "";
    while (true) {
      const length = await this.#socket.read(this.#buffer);
      if (length === null) throw new Error("the server closed the connection");
      received += this.#buffer.toString("latin1", 0, length);
      const reply = parseReply(received);
      if (reply) return reply;
    }
  }

  close() {
    this.#socket.close();
  }
}

/** Undefined until the reply is whole. JSON never holds a bare line break. */
function parseReply(received) {
  const bodyStart = received.indexOf("\r\n\r\n") + 4;
  if (bodyStart < 4) return;
  const head = received.slice(0, bodyStart);
  let body = received.slice(bodyStart);
  const length = /content-length: (\d+)/i.exec(head)?.[1];
  if (length ? body.length < length : !body.endsWith("0\r\n\r\n")) return;
  if (!length) body = body.split("\r\n").filter((_, i) => i % 2).join("");
  return { status: Number(head.slice(9, 12)), body: JSON.parse(body) };
}
