/** `deno task fuzz`: runs one parser's cases, or each parser's in turn. */
import { parseArgs } from "node:util";
import { supervise } from "./supervise.ts";
import { PARSERS } from "./target.ts";

const USAGE =
  `Usage: deno task fuzz [PARSER] [--seed N] [--seconds S] [--case N]
PARSER is one of ${PARSERS.join(", ")}. --case runs that case alone.`;

function refuse(fault: string): never {
  console.error(`${fault}\n${USAGE}`);
  Deno.exit(2);
}

function readArguments() {
  const text = { type: "string" } as const;
  const { values, positionals } = parseArgs({
    args: Deno.args,
    options: { seed: text, seconds: text, case: text },
    allowPositionals: true,
  });
  const unknown = positionals.find((name) => !PARSERS.includes(name));
  if (unknown) throw new Error(`There is no parser named ${unknown}.`);
  for (const [name, value] of Object.entries(values)) {
    if (!/^\d{1,9}$/.test(value)) {
      throw new Error(`--${name} must be a whole number, not ${value}.`);
    }
  }
  return {
    parsers: positionals.length > 0 ? positionals : PARSERS,
    seed: Number(values.seed ?? Date.now() % 1e6),
    seconds: Number(values.seconds ?? 10),
    first: Number(values.case ?? 0),
    cases: values.case ? 1 : Infinity,
  };
}

const { parsers, ...job } = await Promise.try(readArguments)
  .catch((error) => refuse(error.message));
for (const parser of parsers) {
  const module = import.meta.resolve(`./targets/${parser}.ts`);
  const { cases, accepted, refused, finding } = await supervise({
    ...job,
    module,
  });
  console.log(
    `${parser}, seed ${job.seed}: ${cases} cases passed ` +
      `(${accepted} inputs accepted, ${refused} refused)`,
  );
  if (!finding) continue;
  const again = `${parser} --seed ${job.seed} --case ${job.first + cases}`;
  console.error(`${finding}\nTo see it again: deno task fuzz ${again}`);
  Deno.exit(1);
}
