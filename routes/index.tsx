import Range from "@/islands/Range.tsx";
import { define } from "./_define.ts";

export default define.page(function RangePage({ url }) {
  return <Range search={url.search} />;
});
