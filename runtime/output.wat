;; Standard output, through a buffer, and standard error, directly.

(global $buffered (mut i32) (i32.const 0))

;; Most writes are a few bytes long, so one loop both copies them and looks for newlines.
(func $write_stdout (param $bytes i32)
  (local $end i32) (local $byte i32)
  (local.set $end (i32.add (local.get $bytes) (i32.load offset=4 (local.get $bytes))))
  (loop $next
    (if (i32.ne (local.get $bytes) (local.get $end))
      (then
        (if (i32.shr_u (global.get $buffered) (global.get $OUTPUT_BUFFER_BITS)) (then (call $flush)))
        (i32.store8
          (i32.add (global.get $buffered) (global.get $output_buffer))
          (local.tee $byte (i32.load8_u offset=11 (local.tee $bytes (i32.add (local.get $bytes) (i32.const 1))))))
        (global.set $buffered (i32.add (global.get $buffered) (i32.const 1)))
        (if (i32.and (i32.eq (local.get $byte) (i32.const 10)) (i32.load (global.get $FLUSH_LINES)))
          (then (call $flush)))
        (br $next)))))

(func $write_stderr (param $bytes i32)
  (call $flush)
  (call $write_error (i32.add (local.get $bytes) (i32.const 12)) (i32.load offset=4 (local.get $bytes))))

;; There is nowhere to report a failure of standard error.
(func $write_error (param $start i32) (param $length i32)
  (drop (call $write_all (i32.const 2) (local.get $start) (local.get $length))))

;; Empties the buffer, and gives WASI's error number. If the stack overflows or the host throws, it keeps its bytes.
(func $drain (result i32)
  (call $write_all (i32.const 1) (global.get $output_buffer) (global.get $buffered))
  (global.set $buffered (i32.const 0)))

;; Goes on after a short write, and after `again` (6) from a descriptor that does not block.
(func $write_all (param $fd i32) (param $start i32) (param $length i32) (result i32)
  (local $error i32) (local $written i32)
  (loop $rest
    (if (local.get $length)
      (then
        (i32.store (global.get $IOVEC) (local.get $start))
        (i32.store offset=4 (global.get $IOVEC) (local.get $length))
        (local.set $error
          (call $fd_write (local.get $fd) (global.get $IOVEC) (i32.const 1) (i32.add (global.get $IOVEC) (i32.const 8))))
        (br_if $rest (i32.eq (local.get $error) (i32.const 6)))
        (local.set $start (i32.add (local.get $start) (local.tee $written (i32.load offset=8 (global.get $IOVEC)))))
        (local.set $length (i32.sub (local.get $length) (local.get $written)))
        (br_if $rest (i32.eqz (local.get $error))))))
  (local.get $error))
