/** Turns text into tokens. Each parser runs from `state.parsed` to `stop`, or just past it. */
import { MIN_MATCH } from "../format.ts";
import { LONG_LINKS, SHORT_LINKS } from "../layout.ts";
import { hasLongChains, LONG_KEY_LENGTH } from "./chains.ts";
import { effortAt } from "./levels.ts";
import {
  distanceOf,
  extend,
  lengthOf,
  makeMatch,
  NO_MATCH,
  search,
  worthOf,
} from "./match.ts";
import { FILTERED, HUFFMAN_ONLY, RLE, state } from "./state.ts";
import { addLiteral, addMatch } from "./tokens.ts";

/** The worth that a match one byte on must add, to pay for a literal. */
const WAITING_COST: i32 = 3;

/** Three bytes from farther back than this cost more than three literals. */
const FARTHEST_TRIPLE: i32 = 4095;

/** @inline */
function shortestMatch(): i32 {
  return state.strategy == FILTERED ? LONG_KEY_LENGTH : state.shortKeyLength;
}

/** Candidates must lie after this. @inline */
function cutoffAt(position: i32): i32 {
  return max(position - state.windowSize, state.floor);
}

/** Takes the best match at each position. */
function parseGreedily(stop: i32): void {
  const effort = effortAt(state.level);
  const shortest = shortestMatch();
  const end = state.end;
  let position = state.parsed;
  let token = state.tokensEnd;
  while (position < stop) {
    const match = search(
      SHORT_LINKS,
      position,
      NO_MATCH,
      effort.shortDepth,
      effort.enough,
      cutoffAt(position),
      end,
    );
    const length = min(lengthOf(match), end - position);
    if (length < shortest || match < makeMatch(MIN_MATCH, FARTHEST_TRIPLE)) {
      token = addLiteral(token, position++);
    } else {
      token = addMatch(token, length, distanceOf(match));
      position += length;
    }
  }
  state.parsed = position;
  state.tokensEnd = token;
}

/** Gives up a match for a literal whenever a better one starts a byte later. */
function parseLazily(stop: i32): void {
  const effort = effortAt(state.level);
  const shortest = shortestMatch();
  const end = state.end;
  let position = state.parsed;
  let token = state.tokensEnd;
  while (position < stop) {
    const cutoff = cutoffAt(position);
    let match = search(
      SHORT_LINKS,
      position,
      NO_MATCH,
      effort.shortDepth,
      effort.enough,
      cutoff,
      end,
    );
    match = search(
      LONG_LINKS,
      position,
      match,
      effort.longDepth,
      effort.enough,
      cutoff,
      end,
    );
    let length = min(lengthOf(match), end - position);
    if (length < shortest || match < makeMatch(MIN_MATCH, FARTHEST_TRIPLE)) {
      token = addLiteral(token, position++);
      continue;
    }
    while (length < <i32> effort.enough && position + length < end) {
      const next = position + 1;
      const later = search(
        LONG_LINKS,
        next,
        NO_MATCH,
        effort.lazyDepth,
        effort.enough,
        cutoffAt(next),
        end,
      );
      if (worthOf(later) < worthOf(match) + WAITING_COST) break;
      const laterLength = min(lengthOf(later), end - next);
      if (laterLength < shortest) break;
      token = addLiteral(token, position++);
      match = later;
      length = laterLength;
    }
    token = addMatch(token, length, distanceOf(match));
    position += length;
  }
  state.parsed = position;
  state.tokensEnd = token;
}

/** Uses no chains: matches only repeats of the last byte, or nothing at all. */
function parseRuns(stop: i32): void {
  const findsRuns = state.strategy == RLE;
  let position = state.parsed;
  let token = state.tokensEnd;
  while (position < stop) {
    const length = findsRuns && position - 1 > state.floor
      ? extend(position, position - 1, 0, state.end)
      : 0;
    if (length < <i32> MIN_MATCH) {
      token = addLiteral(token, position++);
    } else {
      token = addMatch(token, length, 1);
      position += length;
    }
  }
  state.parsed = position;
  state.tokensEnd = token;
}

export function usesChains(): bool {
  return state.level > 0 && state.strategy != HUFFMAN_ONLY &&
    state.strategy != RLE;
}

export function parse(stop: i32): void {
  if (!usesChains()) parseRuns(stop);
  else if (hasLongChains()) parseLazily(stop);
  else parseGreedily(stop);
}
