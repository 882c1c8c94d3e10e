import Armory from "@/islands/Armory.tsx";
import { page } from "@/lib/host/mod.ts";
import { define } from "./_define.ts";

export const handler = define.handlers({
  GET({ state }) {
    state.title = "Armory";
    return page();
  },
});

export default define.page(function ArmoryPage() {
  return <Armory />;
});
