;; Objects that are counted for `--stats` and, if `checks_heap` is set, checked for `--check-leaks`.
;;
;; A checked object has two words before it: its type's number, and a mark that says it is live. Once freed it is filled
;; with poison and waits in a queue, so that a stale pointer finds no new object there. In the queue the first word
;; links to the next object, and the mark's place holds the size, which no mark can equal since marks are odd.

(global $allocations (mut i64) (i64.const 0))
(global $frees (mut i64) (i64.const 0))
(global $copies (mut i64) (i64.const 0))
(global $live_bytes (mut i64) (i64.const 0))
(global $peak_bytes (mut i64) (i64.const 0))
(global $fault (mut i32) (i32.const 0))
(global $finished (mut i32) (i32.const 0))

(global $LIVE_MARK i32 (i32.const 0x5a11fe01))
(global $QUEUE_LIMIT i32 (i32.const 0x400000))
(global $oldest (mut i32) (i32.const 0))
(global $newest (mut i32) (i32.const 0))
(global $queued_bytes (mut i32) (i32.const 0))

(func $allocate (param $size i32) (result i32)
  (local $block i32)
  (local.set $block (call $heap_allocate (i32.add (local.get $size) (i32.shl (global.get $checks_heap) (i32.const 3)))))
  (call $count_allocation (local.get $size))
  (if (i32.eqz (global.get $checks_heap)) (then (return (local.get $block))))
  (i32.store (local.get $block) (i32.const 0))
  (i32.store offset=4 (local.get $block) (global.get $LIVE_MARK))
  (i32.add (local.get $block) (i32.const 8)))

(func $free (param $object i32) (param $size i32)
  (call $count_free (local.get $size))
  (if (i32.eqz (global.get $checks_heap)) (then (return (call $heap_free (local.get $object) (local.get $size)))))
  (call $check_owned (local.get $object))
  (call $set_type (local.get $object) (i32.const 0))
  (memory.fill (local.get $object) (i32.const 0xdd) (local.get $size))
  (call $enqueue (i32.sub (local.get $object) (i32.const 8)) (i32.add (local.get $size) (i32.const 8))))

(func $reallocate (param $object i32) (param $old_size i32) (param $size i32) (param $used i32) (result i32)
  (local $moved i32)
  (if (i32.and (i32.eqz (global.get $checks_heap)) (i32.gt_u (local.get $old_size) (global.get $SMALL_BLOCK)))
    (then
      (if (call $grow_in_place (local.get $object) (local.get $size))
        (then
          (call $count_free (local.get $old_size))
          (call $count_allocation (local.get $size))
          (return (local.get $object))))))
  (call $copy (local.tee $moved (call $allocate (local.get $size))) (local.get $object) (local.get $used))
  (call $free (local.get $object) (local.get $old_size))
  (local.get $moved))

(func $count_allocation (param $size i32)
  (global.set $allocations (i64.add (global.get $allocations) (i64.const 1)))
  (global.set $live_bytes (i64.add (global.get $live_bytes) (i64.extend_i32_u (local.get $size))))
  (if (i64.gt_s (global.get $live_bytes) (global.get $peak_bytes))
    (then (global.set $peak_bytes (global.get $live_bytes)))))

(func $count_free (param $size i32)
  (global.set $frees (i64.add (global.get $frees) (i64.const 1)))
  (global.set $live_bytes (i64.sub (global.get $live_bytes) (i64.extend_i32_u (local.get $size)))))

;; Leaving a shared array is no copy if no element comes along.
(func $count_copy (param $length i32)
  (if (local.get $length) (then (global.set $copies (i64.add (global.get $copies) (i64.const 1))))))

(func $enqueue (param $block i32) (param $size i32)
  (i32.store (local.get $block) (i32.const 0))
  (i32.store offset=4 (local.get $block) (local.get $size))
  (if (global.get $oldest)
    (then (i32.store (global.get $newest) (local.get $block)))
    (else (global.set $oldest (local.get $block))))
  (global.set $newest (local.get $block))
  (global.set $queued_bytes (i32.add (global.get $queued_bytes) (local.get $size)))
  (loop $release
    (if (i32.gt_u (global.get $queued_bytes) (global.get $QUEUE_LIMIT))
      (then
        (local.set $size (i32.load offset=4 (local.tee $block (global.get $oldest))))
        (global.set $oldest (i32.load (local.get $block)))
        (global.set $queued_bytes (i32.sub (global.get $queued_bytes) (local.get $size)))
        (call $heap_free (local.get $block) (local.get $size))
        (br $release)))))

;; Moves an object to another entry of `live_counts`. Entry 0 means no type, and is ignored.
(func $set_type (param $object i32) (param $type i32)
  (call $add_live (i32.load (local.tee $object (i32.sub (local.get $object) (i32.const 8)))) (i32.const -1))
  (call $add_live (local.get $type) (i32.const 1))
  (i32.store (local.get $object) (local.get $type)))

(func $add_live (param $entry i32) (param $change i32)
  (local.set $entry (i32.add (global.get $live_counts) (i32.shl (local.get $entry) (i32.const 2))))
  (i32.store (local.get $entry) (i32.add (i32.load (local.get $entry)) (local.get $change))))

;; Before a reference is given up.
(func $check_owned (param $object i32)
  (call $check (local.get $object) (i32.const 1)))

;; Before an object is read or changed.
(func $check_live (param $object i32)
  (call $check (local.get $object) (i32.const 2)))

(func $check (param $object i32) (param $fault i32)
  (if (i32.lt_u (local.get $object) (global.get $heap_start)) (then (return)))
  (if (i32.lt_u (local.get $object) (global.get $top))
    (then
      (if (i32.eq (i32.load (i32.sub (local.get $object) (i32.const 4))) (global.get $LIVE_MARK)) (then (return)))))
  (global.set $fault (local.get $fault))
  (unreachable))

(func $forget_objects
  (global.set $oldest (i32.const 0))
  (global.set $queued_bytes (i32.const 0))
  (global.set $live_bytes (i64.const 0))
  (memory.fill (global.get $live_counts) (i32.const 0) (i32.sub (global.get $heap_start) (global.get $live_counts))))
