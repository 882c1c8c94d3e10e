/** The addresses of a writer's own pages. */

export function recordLink(id: string): string {
  return `/history/${encodeURIComponent(id)}`;
}

export function pieceLink(id: string): string {
  return `/pieces/${encodeURIComponent(id)}`;
}

export function continueLink(pieceId: string): string {
  return `/?piece=${encodeURIComponent(pieceId)}`;
}
