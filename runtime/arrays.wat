;; The slow paths of arrays: | count | length | capacity | elements ... |
;; An array's size is always `array_size` of its capacity. `stride` is the distance between elements, at least 1.

(func $array_size (param $capacity i32) (param $stride i32) (result i32)
  (i32.and (i32.add (i32.mul (local.get $capacity) (local.get $stride)) (i32.const 19)) (i32.const -8)))

(func $array_free (param $array i32) (param $stride i32)
  (call $free (local.get $array) (call $array_size (i32.load offset=8 (local.get $array)) (local.get $stride))))

;; The caller fills in the elements, or lowers the length.
(func $array_create (param $length i32) (param $stride i32) (result i32)
  (local $capacity i32) (local $array i32)
  (local.set $capacity (call $fit_capacity (local.get $length) (i64.const 0) (local.get $stride)))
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
  (local $length i32) (local $needed i32) (local $old i32) (local $capacity i32) (local $bytes i64)
  (local.set $length (i32.load offset=4 (local.get $array)))
  (if (i32.ne (i32.load (local.get $array)) (i32.const 1))
    (then (return (call $array_copy (local.get $array) (local.get $length) (local.get $extra) (local.get $stride)))))
  (local.set $needed (i32.add (local.get $length) (local.get $extra)))
  (if (i32.le_u (local.get $needed) (local.tee $old (i32.load offset=8 (local.get $array))))
    (then (return (local.get $array))))
  ;; Doubling would waste too much of the address space past 256 MiB. From there, grow by an eighth.
  (local.set $capacity
    (call $fit_capacity
      (local.get $needed)
      (i64.add
        (local.tee $bytes (i64.extend_i32_u (i32.mul (local.get $old) (local.get $stride))))
        (select
          (local.get $bytes)
          (i64.shr_u (local.get $bytes) (i64.const 3))
          (i64.lt_u (local.get $bytes) (i64.const 0x10000000))))
      (local.get $stride)))
  (local.set $array
    (call $reallocate
      (local.get $array)
      (call $array_size (local.get $old) (local.get $stride))
      (call $array_size (local.get $capacity) (local.get $stride))
      (call $array_size (local.get $length) (local.get $stride))))
  (i32.store offset=8 (local.get $array) (local.get $capacity))
  (local.get $array))

;; Trades a reference to a shared array for a copy of its first `length` elements, which the caller has retained.
(func $array_copy (param $array i32) (param $length i32) (param $extra i32) (param $stride i32) (result i32)
  (local $capacity i32) (local $copy i32)
  ;; An array that is about to grow starts with 32 bytes, which spares short strings their first moves.
  (local.set $capacity
    (call $fit_capacity
      (i32.add (local.get $length) (local.get $extra))
      (select (i64.const 20) (i64.const 0) (local.get $extra))
      (local.get $stride)))
  (local.set $copy (call $allocate (call $array_size (local.get $capacity) (local.get $stride))))
  (i32.store (local.get $copy) (i32.const 1))
  (i32.store offset=4 (local.get $copy) (local.get $length))
  (i32.store offset=8 (local.get $copy) (local.get $capacity))
  (call $copy
    (i32.add (local.get $copy) (i32.const 12))
    (i32.add (local.get $array) (i32.const 12))
    (i32.mul (local.get $length) (local.get $stride)))
  (i32.store (local.get $array) (i32.sub (i32.load (local.get $array)) (i32.const 1)))
  (call $count_copy (local.get $length))
  (local.get $copy))

;; A capacity of at least `needed` that fills its block, and takes `wished` bytes if possible.
(func $fit_capacity (param $needed i32) (param $wished i64) (param $stride i32) (result i32)
  (local $bytes i64) (local $capacity i32)
  (local.set $bytes (i64.mul (i64.extend_i32_u (local.get $needed)) (i64.extend_i32_u (local.get $stride))))
  (if (i64.lt_u (local.get $bytes) (local.get $wished)) (then (local.set $bytes (local.get $wished))))
  (if (i64.gt_u (local.get $bytes) (i64.const 0xfffe0000)) (then (local.set $bytes (i64.const 0xfffe0000))))
  (local.set $capacity
    (i32.div_u
      (i32.sub (call $array_size (i32.wrap_i64 (local.get $bytes)) (i32.const 1)) (i32.const 12))
      (local.get $stride)))
  (if (i32.lt_s (local.get $capacity) (i32.const 0)) (then (local.set $capacity (i32.const 0x7fffffff))))
  (if (i32.lt_u (local.get $capacity) (local.get $needed)) (then (call $out_of_memory)))
  (local.get $capacity))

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
