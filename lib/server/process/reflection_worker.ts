/** What each thread of `ReflectionPool` runs. The build bundles it into one file. */
import "./node_builtins.ts";
import workerpool from "workerpool";
import { reflect } from "@/lib/reflection/mod.ts";

workerpool.worker({
  reflect(request: string): string {
    const [record, options] = JSON.parse(request);
    return JSON.stringify(reflect(record, options));
  },
});
