/** Runs every generator. The imports are dynamic because the library needs the parser to exist. */
await import("./generate-parser.ts");
await import("./generate-library.ts");
await import("./generate-runtime.ts");
