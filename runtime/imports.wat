;; The runtime is a set of fragments of one module. `scripts/generate-runtime.ts` joins them, and declares the upper-case
;; globals and the linked constants of `abi.ts`. A program keeps only what it reaches, imports included.

(import "wasi_snapshot_preview1" "fd_write" (func $fd_write (param i32 i32 i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "proc_exit" (func $proc_exit (param i32)))
(memory $memory 1)
