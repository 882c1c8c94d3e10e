/** Numbers and counts as pages, messages and the command write them. */

// Made once: `toLocaleString` costs the writing page 0.2 ms a key.
const numbers = new Intl.NumberFormat("en");

export function formatNumber(value: number): string {
  return numbers.format(Math.round(value));
}

/** `1 word`, `1,200 words`. Give `many` where adding an s is wrong. */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatNumber(count)} ${count === 1 ? one : many}`;
}
