import ts from "typescript";
import { writeFile } from "../build/files.ts";

/** Writes the declarations of these modules, and of all that they import. */
export function writeTypes(entries: string[], outDir: string): void {
  const program = ts.createProgram(entries, {
    declaration: true,
    emitDeclarationOnly: true,
    // `deno check` has done that, with Deno's newer compiler.
    noCheck: true,
    allowImportingTsExtensions: true,
    strict: true,
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.NodeNext,
    types: [],
    rootDir: "lib",
    outDir,
  });
  const { diagnostics } = program.emit(
    undefined,
    // Tools look for `x.d.ts` when they meet `x.js`; not all do for `x.ts`.
    (path, text) => writeFile(path, text.replace(/("\.[^"]+)\.ts"/g, '$1.js"')),
  );
  if (diagnostics.length > 0) {
    throw new Error(
      ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})),
    );
  }
}
