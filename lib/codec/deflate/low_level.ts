/**
 * zlib's own interface, in which the caller owns both buffers. The encoder takes
 * all the input of a call at once; output that does not fit waits for the next.
 */
import { type Data, toBytes } from "../binary.ts";
import {
  Z_BLOCK,
  Z_BUF_ERROR,
  Z_DEFLATED,
  Z_FINISH,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  Z_STREAM_ERROR,
} from "../constants.ts";
import { integerIn } from "../errors.ts";
import type { GzipHeader } from "../gzip_header.ts";
import { type DeflateSettings, deflateSettings } from "../options.ts";
import {
  Backlog,
  consume,
  inputOf,
  restart,
  statusOf,
  type ZStream,
} from "../zstream.ts";
import { Encoder } from "./encoder.ts";

/** Input taken in one go, which bounds the backlog. */
const STRIDE = 1 << 16;

class DeflateState {
  readonly settings: DeflateSettings;
  readonly backlog: Backlog;
  encoder: Encoder;
  isFinished = false;

  constructor(strm: ZStream, settings: DeflateSettings) {
    this.backlog = new Backlog(strm);
    this.settings = settings;
    this.encoder = new Encoder(settings, this.backlog.write);
  }
}

function start(strm: ZStream, settings: DeflateSettings): number {
  if (strm.state instanceof DeflateState) strm.state.encoder.abandon();
  restart(strm, new DeflateState(strm, settings));
  return Z_OK;
}

export function zlibDeflateInit2(
  strm: ZStream,
  level: number,
  method: number,
  windowBits: number,
  memLevel: number,
  strategy: number,
  _legacyHash?: boolean,
): number {
  const options = { level, method, windowBits, memLevel, strategy };
  return statusOf(strm, () => start(strm, deflateSettings(options)));
}

export function zlibDeflateInit(strm: ZStream, level: number): number {
  return zlibDeflateInit2(strm, level, Z_DEFLATED, 15, 8, 0);
}

/** Starts a new stream with the same options, and no dictionary or header. */
export function zlibDeflateReset(strm: ZStream): number {
  const { state } = strm;
  return state instanceof DeflateState
    ? start(strm, state.settings)
    : Z_STREAM_ERROR;
}

/** Call it before any input. */
export function zlibDeflateSetDictionary(
  strm: ZStream,
  dictionary: Data,
): number {
  const { state } = strm;
  if (!(state instanceof DeflateState)) return Z_STREAM_ERROR;
  if (state.encoder.hasStarted || state.settings.wrapper === "gzip") {
    return Z_STREAM_ERROR;
  }
  const bytes = toBytes(dictionary, "dictionary");
  state.encoder.abandon();
  state.encoder = new Encoder(
    { ...state.settings, dictionary: bytes.length > 0 ? bytes : undefined },
    state.backlog.write,
  );
  return Z_OK;
}

/** Sets a gzip header before any input; for a `Deflate`, in its `onStart` at the latest. */
export function zlibDeflateSetHeader(
  strm: ZStream,
  header: GzipHeader,
): number {
  const encoder = strm.state instanceof DeflateState
    ? strm.state.encoder
    : strm.state;
  if (!(encoder instanceof Encoder && encoder.canTakeHeader)) {
    return Z_STREAM_ERROR;
  }
  encoder.header = header;
  return Z_OK;
}

function advance(strm: ZStream, state: DeflateState, flush: number): void {
  const { encoder, backlog } = state;
  while (backlog.drain() && !state.isFinished) {
    const input = inputOf(strm, STRIDE);
    const isLast = input.length === strm.avail_in;
    encoder.write(input, isLast ? flush : Z_NO_FLUSH);
    consume(strm, input.length, encoder.checksum);
    if (!isLast) continue;
    state.isFinished = flush === Z_FINISH;
    return;
  }
}

/** Compresses until the input is used up or the output is full. */
export function zlibDeflate(strm: ZStream, flush: number): number {
  const { state, avail_in, avail_out } = strm;
  if (!(state instanceof DeflateState)) return Z_STREAM_ERROR;
  if (state.isFinished && avail_in > 0) return Z_BUF_ERROR;
  return statusOf(strm, () => {
    advance(strm, state, integerIn("flush mode", flush, Z_NO_FLUSH, Z_BLOCK));
    if (state.isFinished && state.backlog.isEmpty) return Z_STREAM_END;
    const hasMoved = strm.avail_in < avail_in || strm.avail_out < avail_out;
    return hasMoved ? Z_OK : Z_BUF_ERROR;
  });
}

export function zlibDeflateEnd(strm: ZStream): number {
  if (!(strm.state instanceof DeflateState)) return Z_STREAM_ERROR;
  strm.state.encoder.abandon();
  strm.state = null;
  return Z_OK;
}
