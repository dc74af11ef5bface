;; A panic fills the record at PANIC, then calls `stop`, which `command.wat` or `library.wat` supplies.

;; Puts a site's position in the record. The back end supplies the body, since it has the tables.
(func $locate (param $site i32))

(func $panic_message (param $bytes i32) (param $site i32)
  (call $panic (i32.add (local.get $bytes) (i32.const 12)) (i32.load offset=4 (local.get $bytes)) (local.get $site)))

(func $panic_index (param $index i32) (param $length i32) (param $site i32)
  (call $panic
    (local.tee $index
      (call $prepend
        (call $prepend
          (global.get $TEXT_END)
          (global.get $text_out_of_range)
          (global.get $LENGTH_out_of_range)
          (local.get $length))
        (global.get $text_index)
        (global.get $LENGTH_index)
        (local.get $index)))
    (i32.sub (global.get $TEXT_END) (local.get $index))
    (local.get $site)))

(func $panic_division (param $site i32)
  (call $panic (global.get $text_division) (global.get $LENGTH_division) (local.get $site)))

(func $out_of_memory
  (i32.store offset=16 (global.get $PANIC) (i32.const 0))
  (call $stop_with (global.get $text_out_of_memory) (global.get $LENGTH_out_of_memory)))

(func $panic (param $message i32) (param $length i32) (param $site i32)
  (call $locate (local.get $site))
  (call $stop_with (local.get $message) (local.get $length)))

(func $stop_with (param $message i32) (param $length i32)
  (i32.store (global.get $PANIC) (local.get $message))
  (i32.store offset=4 (global.get $PANIC) (local.get $length))
  (call $stop))

;; Writes a text and a signed number so that they end at `at`, and gives where they start.
(func $prepend (param $at i32) (param $text i32) (param $length i32) (param $number i32) (result i32)
  (local $rest i32)
  (local.set $rest
    (select (i32.sub (i32.const 0) (local.get $number)) (local.get $number) (i32.lt_s (local.get $number) (i32.const 0))))
  (loop $digit
    (i32.store8
      (local.tee $at (i32.sub (local.get $at) (i32.const 1)))
      (i32.add (i32.rem_u (local.get $rest) (i32.const 10)) (i32.const 48)))
    (br_if $digit (local.tee $rest (i32.div_u (local.get $rest) (i32.const 10)))))
  ;; Unless the number is negative, the text covers this minus sign.
  (i32.store8 (i32.sub (local.get $at) (i32.const 1)) (i32.const 45))
  (memory.copy
    (local.tee $at
      (i32.sub (i32.sub (local.get $at) (i32.shr_u (local.get $number) (i32.const 31))) (local.get $length)))
    (local.get $text)
    (local.get $length))
  (local.get $at))
