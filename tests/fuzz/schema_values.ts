/** Values that fit a JSON Schema, or very nearly. */
import type { Dice } from "@/tests/support/dice.ts";
import { oddNumber, oddText, oddValue, prose } from "./mutate.ts";

// deno-lint-ignore no-explicit-any -- a schema is whatever the server says
export type Schema = any;

/** Good values for fields, by name: what no schema can tell, such as a live id. */
export class Hints {
  readonly #values = new Map<string, unknown[]>();

  /** Remembers every field of `value`, however deep. */
  learn(value: unknown): void {
    for (const [name, member] of Object.entries(value ?? {})) {
      if (typeof member === "object") this.learn(member);
      else {this.#values.set(
          name,
          [member, ...this.#values.get(name) ?? []].slice(0, 12),
        );}
    }
  }

  /** The newer, the likelier. */
  pick(dice: Dice, name: string): unknown {
    const values = this.#values.get(name);
    return values?.[dice.size(values.length)];
  }
}

export function valueFor(
  dice: Dice,
  hints: Hints,
  schema: Schema,
  name = "",
): unknown {
  const inner = (schema: Schema, name?: string) =>
    valueFor(dice, hints, schema, name);
  if (schema.anyOf) return inner(dice.pick(schema.anyOf), name);
  if ("const" in schema) return schema.const;
  const hint = dice.chance(0.85) ? hints.pick(dice, name) : undefined;
  if (hint !== undefined) return hint;
  if (schema.enum) return dice.pick(schema.enum);
  switch (schema.type) {
    case "object":
      return Object.fromEntries(
        Object.entries(schema.properties ?? {})
          .filter(([key]) => schema.required?.includes(key) || dice.chance(0.3))
          .map(([key, property]) => [key, inner(property, key)]),
      );
    case "array":
      return schema.prefixItems?.map((item: Schema) => inner(item)) ??
        dice.list(dice.size(40), () => inner(schema.items));
    case "string":
      return (dice.chance(0.5) ? prose(dice, 200) : oddText(dice))
        .slice(0, schema.maxLength);
    case "number":
    case "integer": {
      const { minimum = -Infinity, maximum = Infinity } = schema;
      const any = dice.chance(0.5) ? dice.size(1e6) : oddNumber(dice);
      const number = Math.min(maximum, Math.max(minimum, any));
      return schema.type === "number" ? number : Math.round(number);
    }
    default:
      return schema.type === "null" ? null : oddValue(dice);
  }
}
