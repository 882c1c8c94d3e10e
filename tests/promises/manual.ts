import { codeBlocksIn } from "@/tests/support/doc_examples.ts";

/** The programs that a manual shows. `readPage` gives a page of it by name. */
export function programsIn(readPage) {
  const session = (name) =>
    codeBlocksIn(readPage(name), "sh").find((code) => code.includes("api() {"));
  return {
    audio: codeBlocksIn(readPage("audio"), "js"),
    codec: codeBlocksIn(readPage("codec"), "js"),
    storage: codeBlocksIn(readPage("storage"), "js"),
    writer: session("api"),
    agent: session("agents"),
  };
}
