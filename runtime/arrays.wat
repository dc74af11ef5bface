;; The slow paths of arrays: | count | length | capacity | elements ... |
;; An array's size is always `array_size` of its capacity. `stride` is the distance between elements, at least 1.

(func $array_size (param $capacity i32) (param $stride i32) (result i32)
  (i32.and (i32.add (i32.mul (local.get $capacity) (local.get $stride)) (i32.const 19)) (i32.const -8)))

(func $array_free (param $array i32) (param $stride i32)
  (call $free (local.get $array) (call $array_size (i32.load offset=8 (local.get $array)) (local.get $stride))))

;; The caller fills in the elements, or lowers the length.
(func $array_create (param $length i32) (param $stride i32) (result i32)
  (local $capacity i32) (local $array i32)
  (local.set $capacity (call $fit_capacity (local.get $length) (local.get $stride)))
  (local.set $array (call $allocate (call $array_size (local.get $capacity) (local.get $stride))))
  (i32.store (local.get $array) (i32.const 1))
  (i32.store offset=4 (local.get $array) (local.get $length))
  (i32.store offset=8 (local.get $array) (local.get $capacity))
  (local.get $array))

;; Gives up the host's reference to an array of numbers.
(func $array_drop (param $array i32) (param $stride i32)
  (if (i32.eq (i32.load (local.get $array)) (i32.const 1))
    (then (call $array_free (local.get $array) (local.get $stride)))
    (else (i32.store (local.get $array) (i32.sub (i32.load (local.get $array)) (i32.const 1))))))

;; Makes an array unique, with room for `extra` more elements. If it is shared, the caller has retained its elements.
(func $array_reserve (param $array i32) (param $extra i32) (param $stride i32) (result i32)
  (local $length i32) (local $needed i32) (local $old i32) (local $capacity i32) (local $size i32)
  (local.set $length (i32.load offset=4 (local.get $array)))
  (if (i32.ne (i32.load (local.get $array)) (i32.const 1))
    (then (return (call $array_copy (local.get $array) (local.get $length) (local.get $extra) (local.get $stride)))))
  (local.set $needed (i32.add (local.get $length) (local.get $extra)))
  (if (i32.le_u (local.get $needed) (local.tee $old (i32.load offset=8 (local.get $array))))
    (then (return (local.get $array))))
  ;; Doubling would waste too much of the address space past 256 MiB. From there, grow by an eighth.
  (local.set $size (call $array_size (local.get $old) (local.get $stride)))
  (local.set $capacity
    (i32.add
      (local.get $old)
      (i32.shr_u (local.get $old) (select (i32.const 3) (i32.const 0) (i32.shr_u (local.get $size) (i32.const 28))))))
  (local.set $capacity
    (call $fit_capacity
      (select
        (local.get $capacity)
        (local.get $needed)
        (i32.and
          (i32.gt_u (local.get $capacity) (local.get $needed))
          (call $is_possible (local.get $capacity) (local.get $stride))))
      (local.get $stride)))
  (local.set $array
    (call $reallocate
      (local.get $array)
      (local.get $size)
      (call $array_size (local.get $capacity) (local.get $stride))
      (call $array_size (local.get $length) (local.get $stride))))
  (i32.store offset=8 (local.get $array) (local.get $capacity))
  (local.get $array))

;; Trades a reference to a shared array for a copy of its first `length` elements, which the caller has retained.
(func $array_copy (param $array i32) (param $length i32) (param $extra i32) (param $stride i32) (result i32)
  (local $room i32) (local $copy i32)
  (local.set $room (i32.add (local.get $length) (local.get $extra)))
  ;; An array that is about to grow starts with 32 bytes, which spares short strings their first moves.
  (if (local.get $extra)
    (then
      (if (i32.lt_u (local.get $room) (local.tee $extra (i32.div_u (i32.const 20) (local.get $stride))))
        (then (local.set $room (local.get $extra))))))
  (i32.store offset=4 (local.tee $copy (call $array_create (local.get $room) (local.get $stride))) (local.get $length))
  (call $copy
    (i32.add (local.get $copy) (i32.const 12))
    (i32.add (local.get $array) (i32.const 12))
    (i32.mul (local.get $length) (local.get $stride)))
  (i32.store (local.get $array) (i32.sub (i32.load (local.get $array)) (i32.const 1)))
  (call $count_copy (local.get $length))
  (local.get $copy))

(func $is_possible (param $capacity i32) (param $stride i32) (result i32)
  (i32.and
    (i32.ge_s (local.get $capacity) (i32.const 0))
    (i64.le_u
      (i64.mul (i64.extend_i32_u (local.get $capacity)) (i64.extend_i32_u (local.get $stride)))
      (i64.const 0xfffe0000))))

;; The capacity that fills the block of an array with `needed` elements, up to 2^31 - 1.
(func $fit_capacity (param $needed i32) (param $stride i32) (result i32)
  (if (i32.eqz (call $is_possible (local.get $needed) (local.get $stride))) (then (call $out_of_memory)))
  (local.set $needed
    (i32.div_u (i32.sub (call $array_size (local.get $needed) (local.get $stride)) (i32.const 12)) (local.get $stride)))
  (select (i32.const 0x7fffffff) (local.get $needed) (i32.lt_s (local.get $needed) (i32.const 0))))

;; The ranges do not overlap. `memory.copy` is a call into the engine, which short ranges do better without.
(func $copy (param $to i32) (param $from i32) (param $size i32)
  (if (i32.gt_u (local.get $size) (i32.const 64))
    (then (return (memory.copy (local.get $to) (local.get $from) (local.get $size)))))
  (loop $words
    (if (i32.ge_u (local.get $size) (i32.const 8))
      (then
        (local.set $size (i32.sub (local.get $size) (i32.const 8)))
        (i64.store align=1
          (i32.add (local.get $to) (local.get $size))
          (i64.load align=1 (i32.add (local.get $from) (local.get $size))))
        (br $words))))
  (loop $bytes
    (if (local.get $size)
      (then
        (local.set $size (i32.sub (local.get $size) (i32.const 1)))
        (i32.store8
          (i32.add (local.get $to) (local.get $size))
          (i32.load8_u (i32.add (local.get $from) (local.get $size))))
        (br $bytes)))))
