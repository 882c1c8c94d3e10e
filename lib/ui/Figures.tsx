import type { JSX } from "preact";

/** False stands for a figure that would say nothing, and is left out. */
type Figure = [name: string, value: string] | false;

/** Large numbers, each with its name beneath. */
export function Figures({ figures }: { figures: Figure[] }): JSX.Element {
  return (
    <dl class="figures">
      {figures.filter((figure) => figure !== false).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
