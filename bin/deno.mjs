// The npm package `deno` breaks `deno task`, so we launch the platform binary.
import process from "node:process";
import { launchDeno } from "./launch.mjs";

launchDeno(process.argv.slice(2));
