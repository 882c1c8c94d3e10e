export { handler } from "./v1/feedback.ts";
