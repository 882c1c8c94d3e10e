import { once } from "node:events";
import { connect, createServer } from "node:net";

/** Stands before a PostgreSQL on loopback, and can spoil the next commit. */
export class FlakyProxy {
  /**
   * `cut`: the commit lands, and the line breaks in place of its answer.
   * `silent`: it lands, and the line stays open with no answer.
   * `late`: the line breaks, and the commit waits for `deliverLate`.
   */
  nextFate;
  #late;
  #sockets = new Set();
  #server;

  static async before(port) {
    const proxy = new FlakyProxy();
    proxy.#server = createServer((client) =>
      proxy.#relay(client, connect(port, "127.0.0.1"))
    );
    await once(proxy.#server.listen(0, "127.0.0.1"), "listening");
    proxy.port = proxy.#server.address().port;
    return proxy;
  }

  #relay(client, database) {
    let fate;
    const held = [];
    for (const socket of [client, database]) {
      this.#sockets.add(socket.setNoDelay().on("error", () => {}));
    }
    client.on("data", (bytes) => {
      if (!fate && bytes.includes("firewriter_commit")) {
        [fate, this.nextFate] = [this.nextFate, undefined];
      }
      if (fate !== "late") return database.write(bytes);
      held.push(bytes);
      // A Sync message ends the statement.
      if (!bytes.includes("S\0\0\0\x04")) return;
      this.#late = { database, held };
      client.destroy();
    });
    database.on("data", (bytes) => {
      if (!fate) client.write(bytes);
      else if (fate === "cut") client.destroy();
    });
    client.on("close", () => fate === "late" || database.end());
  }

  async deliverLate() {
    const { database, held } = this.#late;
    for (const bytes of held) database.write(bytes);
    await once(database, "data");
  }

  async [Symbol.asyncDispose]() {
    for (const socket of this.#sockets) socket.destroy();
    await once(this.#server.close(), "close");
  }
}
