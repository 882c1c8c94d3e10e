export { handler } from "./skill.ts";
