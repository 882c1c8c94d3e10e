import Range from "@/islands/Range.tsx";
import { page } from "@/lib/host/mod.ts";
import { practiceRules } from "@/lib/run/rules.ts";
import { define } from "./_define.ts";

export const handler = define.handlers({
  GET({ state }) {
    state.title = "Practice";
    const { practiceTargetSeconds, practiceSilenceSeconds } =
      state.services.settings;
    return page(practiceRules(practiceTargetSeconds, practiceSilenceSeconds));
  },
});

export default define.page<typeof handler>(function PracticePage({ data }) {
  return <Range practice={data} />;
});
