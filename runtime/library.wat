;; A module without `main` never ends its host: it loses output that cannot be written, and traps on a panic.

(func $flush
  (drop (call $drain)))

(func $stop
  (unreachable))
