import type { JSX } from "preact";
import { encode } from "uqr";

/** Always black on white, since some cameras read no other. */
export function QrCode({ text }: { text: string }): JSX.Element {
  const { data, size } = encode(text, { border: 3 });
  const squares = data.flatMap((row, y) =>
    row.map((isDark, x) => isDark ? `M${x} ${y}h1v1h-1z` : "")
  );
  return (
    <svg
      class="qr"
      role="img"
      aria-label="To scan with a camera"
      viewBox={`0 0 ${size} ${size}`}
    >
      <rect width={size} height={size} fill="white" />
      <path d={squares.join("")} fill="black" shape-rendering="crispEdges" />
    </svg>
  );
}
