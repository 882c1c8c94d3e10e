import assert from "node:assert/strict";

/** `unsure`: the request failed in a way that may have stored it. */
export type Standing = "stored" | "absent" | "unsure";

/** What a client was told about each thing that it sent, in order. */
export class Ledger extends Map<string, Standing> {
  constructor(readonly what: string) {
    super();
  }

  withStanding(standing: Standing): string[] {
    return [...this.keys()].filter((name) => this.get(name) === standing);
  }

  /** All that was acknowledged is there once, and nothing that was refused. */
  audit(found: string[]): void {
    const fault = (name: string, how: string) =>
      `${this.what} "${name.slice(0, 40)}" ${how}`;
    found.forEach((name, i) => {
      assert(found.indexOf(name) === i, fault(name, "is stored twice"));
      const standing = this.get(name) ?? "absent";
      assert(standing !== "absent", fault(name, "is stored, and must not be"));
    });
    for (const name of this.withStanding("stored")) {
      assert(
        found.includes(name),
        fault(name, "was acknowledged, but is lost"),
      );
    }
  }
}
