;; A panic fills the record at PANIC, then calls `stop`, which `command.wat` or `library.wat` supplies.
;;
;; Sites count from 1. `site_table` holds three unsigned LEB128 numbers for each: the offset of its file's name from
;; `file_names`, its line and its column. A name is its length in LEB128, then its bytes. Each `text_*` is one byte of
;; length, then its bytes.

(global $cursor (mut i32) (i32.const 0))

(func $panic_message (param $bytes i32) (param $site i32)
  (call $panic (i32.add (local.get $bytes) (i32.const 12)) (i32.load offset=4 (local.get $bytes)) (local.get $site)))

(func $panic_index (param $index i32) (param $length i32) (param $site i32)
  (local $text i32)
  (local.set $text
    (call $prepend_text
      (call $prepend_number (global.get $TEXT_END) (local.get $length))
      (global.get $text_out_of_range)))
  (local.set $text
    (if (result i32) (i32.lt_s (local.get $index) (i32.const 0))
      (then
        (call $prepend_byte
          (call $prepend_number (local.get $text) (i32.sub (i32.const 0) (local.get $index)))
          (i32.const 45))) ;; -
      (else (call $prepend_number (local.get $text) (local.get $index)))))
  (call $panic
    (local.tee $text (call $prepend_text (local.get $text) (global.get $text_index)))
    (i32.sub (global.get $TEXT_END) (local.get $text))
    (local.get $site)))

(func $panic_division (param $site i32)
  (call $panic
    (i32.add (global.get $text_division) (i32.const 1))
    (i32.load8_u (global.get $text_division))
    (local.get $site)))

(func $out_of_memory
  (i32.store offset=16 (global.get $PANIC) (i32.const 0))
  (call $stop_with
    (i32.add (global.get $text_out_of_memory) (i32.const 1))
    (i32.load8_u (global.get $text_out_of_memory))))

(func $panic (param $message i32) (param $length i32) (param $site i32)
  (local $file i32)
  (global.set $cursor (global.get $site_table))
  (loop $next
    (local.set $file (call $read_number))
    (i32.store offset=16 (global.get $PANIC) (call $read_number))
    (i32.store offset=20 (global.get $PANIC) (call $read_number))
    (br_if $next (i32.gt_s (local.tee $site (i32.sub (local.get $site) (i32.const 1))) (i32.const 0))))
  (global.set $cursor (i32.add (global.get $file_names) (local.get $file)))
  (i32.store offset=12 (global.get $PANIC) (call $read_number))
  (i32.store offset=8 (global.get $PANIC) (global.get $cursor))
  (call $stop_with (local.get $message) (local.get $length)))

(func $stop_with (param $message i32) (param $length i32)
  (i32.store (global.get $PANIC) (local.get $message))
  (i32.store offset=4 (global.get $PANIC) (local.get $length))
  (call $stop))

(func $read_number (result i32)
  (local $number i32) (local $shift i32) (local $byte i32)
  (loop $next
    (local.set $byte (i32.load8_u (global.get $cursor)))
    (global.set $cursor (i32.add (global.get $cursor) (i32.const 1)))
    (local.set $number
      (i32.or (local.get $number) (i32.shl (i32.and (local.get $byte) (i32.const 127)) (local.get $shift))))
    (local.set $shift (i32.add (local.get $shift) (i32.const 7)))
    (br_if $next (i32.gt_u (local.get $byte) (i32.const 127))))
  (local.get $number))

;; Each of these writes just before `start`, and gives the new start.

(func $prepend_byte (param $start i32) (param $byte i32) (result i32)
  (i32.store8 (local.tee $start (i32.sub (local.get $start) (i32.const 1))) (local.get $byte))
  (local.get $start))

(func $prepend_number (param $start i32) (param $number i32) (result i32)
  (loop $digit
    (local.set $start
      (call $prepend_byte (local.get $start) (i32.add (i32.rem_u (local.get $number) (i32.const 10)) (i32.const 48))))
    (br_if $digit (local.tee $number (i32.div_u (local.get $number) (i32.const 10)))))
  (local.get $start))

(func $prepend_text (param $start i32) (param $text i32) (result i32)
  (memory.copy
    (local.tee $start (i32.sub (local.get $start) (i32.load8_u (local.get $text))))
    (i32.add (local.get $text) (i32.const 1))
    (i32.load8_u (local.get $text)))
  (local.get $start))
