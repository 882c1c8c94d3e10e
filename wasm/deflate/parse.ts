/** Turns text into tokens. Each parser runs from `state.parsed` to `stop`, or just past it. */
import { MIN_MATCH } from "../format.ts";
import { LONG_LINKS, SHORT_LINKS } from "./layout.ts";
import { hasLongChains, LONG_KEY_LENGTH } from "./chains.ts";
import { Effort, effortAt } from "./levels.ts";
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

/** The worth that a later match must add, for each literal before it. */
const WAITING_COST: i32 = 3;

/** Three bytes from farther back than this cost more than three literals. */
const FARTHEST_TRIPLE: i32 = 4095;

/** @inline */
function shortestMatch(): i32 {
  return state.strategy == FILTERED ? LONG_KEY_LENGTH : state.shortKeyLength;
}

/** @inline */
function isWorthWriting(match: i32, length: i32, shortest: i32): bool {
  return length >= shortest && match >= makeMatch(MIN_MATCH, FARTHEST_TRIPLE);
}

/** Takes the best match at each position. */
function parseGreedily(stop: i32): void {
  const effort = effortAt(state.level);
  const depth: i32 = effort.shortDepth;
  const shortest = shortestMatch();
  const end = state.end;
  let position = state.parsed;
  let token = state.tokensEnd;
  while (position < stop) {
    const match = search(SHORT_LINKS, position, NO_MATCH, depth, effort.enough);
    const length = min(lengthOf(match), end - position);
    if (isWorthWriting(match, length, shortest)) {
      token = addMatch(token, length, distanceOf(match));
      position += length;
    } else {
      token = addLiteral(token, position++);
    }
  }
  state.parsed = position;
  state.tokensEnd = token;
}

/** The best match at `position` that could beat one of `length` just before it. @inline */
function searchLater(position: i32, length: i32, effort: Effort): i32 {
  let match = NO_MATCH;
  if (effort.lazyShortDepth && length < LONG_KEY_LENGTH) {
    match = search(
      SHORT_LINKS,
      position,
      match,
      effort.lazyShortDepth,
      effort.enough,
    );
  }
  return search(
    LONG_LINKS,
    position,
    match,
    effort.lazyLongDepth,
    effort.enough,
  );
}

/** Gives up a match for a literal or two whenever a better one starts after them. */
function parseLazily(stop: i32): void {
  const effort = effortAt(state.level);
  const shortest = shortestMatch();
  const end = state.end;
  let position = state.parsed;
  let token = state.tokensEnd;
  while (position < stop) {
    let match = search(
      SHORT_LINKS,
      position,
      NO_MATCH,
      effort.shortDepth,
      effort.enough,
    );
    match = search(
      LONG_LINKS,
      position,
      match,
      effort.longDepth,
      effort.enough,
    );
    let length = min(lengthOf(match), end - position);
    if (!isWorthWriting(match, length, shortest)) {
      token = addLiteral(token, position++);
      continue;
    }
    let wait = 1;
    while (
      wait <= <i32> effort.longestWait && length < <i32> effort.enough &&
      position + length < end
    ) {
      const later = searchLater(position + wait, length, effort);
      const laterLength = min(lengthOf(later), end - position - wait);
      if (
        worthOf(later) < worthOf(match) + wait * WAITING_COST ||
        laterLength < shortest
      ) {
        wait++;
        continue;
      }
      for (; wait > 1; wait--) token = addLiteral(token, position++);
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
      ? extend(position, position - 1, 0)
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
