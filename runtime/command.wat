;; How a program with `main` ends early. `library.wat` is the alternative.

;; A closed pipe (64) is an ordinary end; any other failure is exit code 1.
(func $flush
  (local $error i32)
  (if (local.tee $error (call $drain)) (then (call $proc_exit (i32.ne (local.get $error) (i32.const 64))))))

(func $stop
  (local $text i32)
  (drop (call $drain))
  (call $write_error (global.get $text_panic) (global.get $LENGTH_panic))
  (call $write_error (i32.load (global.get $PANIC)) (i32.load offset=4 (global.get $PANIC)))
  (i32.store8 (local.tee $text (i32.sub (global.get $POSITION_END) (i32.const 1))) (i32.const 10))
  (if (i32.load offset=16 (global.get $PANIC))
    (then
      (call $write_error (global.get $text_at) (global.get $LENGTH_at))
      (call $write_error (i32.load offset=8 (global.get $PANIC)) (i32.load offset=12 (global.get $PANIC)))
      (local.set $text (call $prepend_part (local.get $text) (i32.load offset=20 (global.get $PANIC))))
      (local.set $text (call $prepend_part (local.get $text) (i32.load offset=16 (global.get $PANIC))))))
  (call $write_error (local.get $text) (i32.sub (global.get $POSITION_END) (local.get $text)))
  (call $proc_exit (i32.const 101))
  (unreachable))

(func $prepend_part (param $at i32) (param $number i32) (result i32)
  (call $prepend (local.get $at) (global.get $text_colon) (global.get $LENGTH_colon) (local.get $number)))
