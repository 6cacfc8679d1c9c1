// scripts/lib/npm-package.js generates this module. With the worker and the wasm inside the one
// file, no bundler has to find them, and a page can import it from another origin.

/** A classic script that defines `solver.serve(port)`. */
export const script: string;

/** The WebAssembly, gzipped and then in base 64. */
export const wasm: string;
