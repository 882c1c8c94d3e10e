import type { ComponentChildren, JSX } from "preact";

interface NotFoundProps {
  noun: "record" | "piece";
  /** Set when reading failed, so that it may exist after all. */
  problem?: string;
  isSignedIn: boolean;
  children?: ComponentChildren;
}

export function NotFound(
  { noun, problem, isSignedIn, children }: NotFoundProps,
): JSX.Element {
  const list = noun === "record" ? "history" : "pieces";
  return (
    <div class="page notice-page">
      <h1>{problem ? `The ${noun} did not open` : `No such ${noun}`}</h1>
      <p class="lede">
        {problem ?? (isSignedIn
          ? "It is not in your account, and not on this device."
          : "It is not on this device. If it is in your account, sign in.")}
      </p>
      <div class="actions">
        <a class="button" href={isSignedIn ? `/${list}` : "/account"}>
          {isSignedIn ? `Back to ${list}` : "Sign in"}
        </a>
        {children}
      </div>
    </div>
  );
}
