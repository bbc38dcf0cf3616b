// What build.js gives the bundles.

/** The source of each example, by name. */
declare const EXAMPLES: Record<string, string>;
declare const KEYWORDS: string[];
/** The compiler, as gzipped WebAssembly. */
declare const COMPILER: { url: string; bytes: number };
/** The bundle of program-worker.js. */
declare const PROGRAM_WORKER: string;

/** Go's support for WebAssembly, which defines the global Go. */
declare module "go:wasm_exec" {}
declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

/** Defined by the compiler once it runs. */
declare function hqlCompile(request: string, reply: (result: string) => void): void;
