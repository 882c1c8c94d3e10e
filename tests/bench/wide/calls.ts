/** The ways of calling a codec. Each job runs on pako and on ours, unchanged. */
import * as pako from "pako";

type Codec = typeof pako;
type Job = (codec: Codec) => unknown;

const MESSAGES = 2000;
const { Z_FINISH, Z_NO_FLUSH, Z_SYNC_FLUSH } = pako;

export function piecesOf(bytes: Uint8Array, size: number): Uint8Array[] {
  return Array.from(
    { length: Math.ceil(bytes.length / size) },
    (_, index) => bytes.subarray(index * size, (index + 1) * size),
  );
}

/** Deals the messages to `count` new streams in turn, each with a sync flush. */
function inTurn(make, count: number, messages: Uint8Array[]): Uint8Array[] {
  const outputs = [];
  const streams = Array.from({ length: count }, make);
  for (const stream of streams) stream.onData = (chunk) => outputs.push(chunk);
  messages.forEach((message, index) =>
    streams[index % count].push(message, Z_SYNC_FLUSH)
  );
  return outputs;
}

function pushAll(stream, pieces: Uint8Array[]): Uint8Array {
  pieces.forEach((piece, i) => stream.push(piece, i === pieces.length - 1));
  return stream.result;
}

/** zlib's own loop, with one output buffer. */
function drive(strm, step, pieces: Uint8Array[]): void {
  strm.output = new Uint8Array(16_384);
  pieces.forEach((input, i) => {
    Object.assign(strm, { input, next_in: 0, avail_in: input.length });
    do {
      strm.next_out = 0;
      strm.avail_out = strm.output.length;
      step(strm, i === pieces.length - 1 ? Z_FINISH : Z_NO_FLUSH);
    } while (strm.avail_out === 0);
  });
}

/** By name: the compressing job, and the decompressing one. */
export function callsOn(data: Uint8Array): Record<string, () => [Job, Job]> {
  const messages = piecesOf(data, 100).slice(0, MESSAGES);
  const raw = { raw: true };
  const deflated = pako.deflate(data);

  const sockets = (count: number) => (): [Job, Job] => {
    const sent = piecesOf(data, 100).slice(0, Math.max(MESSAGES, 10 * count));
    const send = (codec) => inTurn(() => new codec.Deflate(raw), count, sent);
    const received = send(pako);
    return [
      send,
      (codec) => inTurn(() => new codec.Inflate(raw), count, received),
    ];
  };
  const classes = (size: number) => (): [Job, Job] => {
    const [plain, packed] = [data, deflated].map((all) => piecesOf(all, size));
    return [
      (codec) => pushAll(new codec.Deflate(), plain),
      (codec) => pushAll(new codec.Inflate(), packed),
    ];
  };
  const atLevel = (level: number) => (): [Job, Job] => {
    const packed = pako.gzip(data, { level });
    return [
      (codec) => codec.gzip(data, { level }),
      (codec) => codec.ungzip(packed),
    ];
  };
  return {
    "2 streams in turn, 100 B and a flush": sockets(2),
    "16 such streams": sockets(16),
    "1,000 such streams": sockets(1000),
    "a new stream for each 100 B": () => {
      const packed = messages.map((message) => pako.deflate(message));
      return [
        (codec) => messages.map((one) => pushAll(new codec.Deflate(), [one])),
        (codec) => packed.map((one) => pushAll(new codec.Inflate(), [one])),
      ];
    },
    "a new stream for each, flushed and dropped": () => {
      const each = (make, list) =>
        list.flatMap((one) => inTurn(make, 1, [one]));
      const send = (codec) => each(() => new codec.Deflate(raw), messages);
      const received = send(pako);
      return [send, (codec) => each(() => new codec.Inflate(raw), received)];
    },
    "a class, in pieces of 1 KB": classes(1024),
    "a class, in pieces of 64 KB": classes(65_536),
    "low-level calls, 16 KB buffers": () => {
      const [plain, packed] = [data, deflated]
        .map((all) => piecesOf(all, 16_384));
      return [(codec) => {
        const strm = new codec.ZStream();
        codec.zlibDeflateInit(strm, 6);
        drive(strm, codec.zlibDeflate, plain);
      }, (codec) => {
        const strm = new codec.ZStream();
        codec.zlibInflateInit(strm);
        drive(strm, codec.zlibInflate, packed);
      }];
    },
    "strings in and out": () => {
      const text = new TextDecoder().decode(data);
      return [
        (codec) => codec.deflate(text),
        (codec) => codec.inflate(deflated, { toText: true }),
      ];
    },
    "gzip, level 0": atLevel(0),
    "gzip, level 1": atLevel(1),
    "gzip, level 9": atLevel(9),
  };
}
