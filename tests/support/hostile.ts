/** Requests that are made to cost a server time or memory. */
import { Buffer } from "node:buffer";
import { connect } from "node:net";
import { gzipSync } from "node:zlib";
import { sentRecord } from "./records.ts";

export const GZIP = { "content-encoding": "gzip" };

/** Each is within 4 MB. */
export const COSTLY_BODIES = {
  badPoints() {
    const rhythm = {
      version: 1,
      samples: Array(20_000).fill([-1, -1]),
      shots: Array(20_000).fill([-1, -1, -1]),
    };
    const sessions = Array(9).fill(sentRecord({ rhythm }));
    return gzipSync(JSON.stringify({ sessions }));
  },
  manyKeys() {
    const keys = Array.from(
      { length: 380_000 },
      (_, i) => `"${i.toString(36)}_":0`,
    );
    return `{${keys.join()}}`;
  },
  manyLists: () => `[${"[],".repeat(690_000)}0]`,
  deepLists: () => "[".repeat(4_000_000),
  /** Members that hold nothing, so that no limit on the output stops them. */
  emptyMembers: () => Buffer.concat(Array(200_000).fill(gzipSync(""))),
  bomb: () => Buffer.concat(Array(1000).fill(gzipSync(Buffer.alloc(2 ** 20)))),
};

/** A POST that is written by hand, so that it can stall. */
export class RawUpload {
  /** Its status, or 0 if the server hangs up without one. */
  status;
  #socket;

  constructor(server, path, headers) {
    const { hostname, port, host } = new URL(server.url);
    const socket = this.#socket = connect({
      host: hostname,
      port: Number(port),
    });
    socket.setNoDelay(true).on("error", () => {});
    this.status = new Promise((resolve) => {
      socket.once(
        "data",
        (data) => resolve(Number(String(data).split(" ")[1])),
      );
      socket.once("close", () => resolve(0));
    });
    const lines = Object.entries({
      host,
      "content-type": "application/json",
      ...headers,
    })
      .map(([name, value]) => `${name}: ${value}\r\n`);
    socket.write(`POST ${path} HTTP/1.1\r\n${lines.join("")}\r\n`);
  }

  /** Waits until the bytes have left, or the server has answered. */
  write(data) {
    const isSent = new Promise((resolve) => this.#socket.write(data, resolve));
    return Promise.race([isSent, this.status]);
  }

  [Symbol.dispose]() {
    this.#socket.destroy();
  }
}
