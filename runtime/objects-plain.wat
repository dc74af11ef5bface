;; Objects straight from the heap. `objects-watched.wat` is the alternative.

(func $allocate (param $size i32) (result i32)
  (call $heap_allocate (local.get $size)))

(func $free (param $object i32) (param $size i32)
  (call $heap_free (local.get $object) (local.get $size)))

;; Enlarges an object, keeping its first `used` bytes.
(func $reallocate (param $object i32) (param $old_size i32) (param $size i32) (param $used i32) (result i32)
  (local $moved i32)
  (if (i32.gt_u (local.get $old_size) (global.get $SMALL_BLOCK))
    (then (if (call $grow_in_place (local.get $object) (local.get $size)) (then (return (local.get $object))))))
  (call $copy (local.tee $moved (call $heap_allocate (local.get $size))) (local.get $object) (local.get $used))
  (call $heap_free (local.get $object) (local.get $old_size))
  (local.get $moved))

(func $count_copy (param $length i32))

(func $forget_objects)
