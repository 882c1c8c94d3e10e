import type { JSX } from "preact";
import type { ActiveDay } from "@/lib/ops/live.ts";
import { formatDay, plural } from "../format.ts";

const HEIGHT = 100;
const BAR_WIDTH = 0.7;

function describe(counts: Omit<ActiveDay, "day" | "import">): string {
  return [
    `${plural(counts.run, "run")} by people`,
    `${plural(counts.agent_run, "run")} by agents`,
    plural(counts.sign_up, "new account"),
  ].join(", ");
}

/** Finished runs a day: people's in ink, with agents' stacked on them in gold. */
export function DayChart({ days }: { days: ActiveDay[] }): JSX.Element {
  const sum = (kind: keyof Omit<ActiveDay, "day">): number =>
    days.reduce((total, day) => total + day[kind], 0);
  const totals = describe({
    run: sum("run"),
    agent_run: sum("agent_run"),
    sign_up: sum("sign_up"),
  });
  const most = Math.max(1, ...days.map((day) => day.run + day.agent_run));
  const bar = (x: number, from: number, count: number, kind: string) => (
    <rect
      class={kind}
      x={x + (1 - BAR_WIDTH) / 2}
      y={HEIGHT * (1 - (from + count) / most)}
      width={BAR_WIDTH}
      height={HEIGHT * count / most}
    />
  );
  return (
    <section class="ops-days">
      <h2 class="eyebrow">The last {days.length} days</h2>
      <svg
        viewBox={`0 0 ${days.length} ${HEIGHT}`}
        preserveAspectRatio="none"
        role="img"
        aria-label={totals}
      >
        {days.map((day, x) => (
          <g key={day.day}>
            <title>{`${formatDay(day.day)}: ${describe(day)}`}</title>
            <rect class="day" x={x} width={1} height={HEIGHT} />
            {bar(x, 0, day.run, "people")}
            {bar(x, day.run, day.agent_run, "agents")}
          </g>
        ))}
      </svg>
      <p class="muted">{totals}. Agents are in gold; days are UTC.</p>
    </section>
  );
}
