;; The allocator. Callers pass the size when they free, so small objects need no header.
;;
;; A small size (a multiple of 4, up to SMALL_BLOCK) has a free list, whose head is at the address equal to the size.
;; It is refilled with a run, cut from one large block: | next run | size | small blocks ... |. `tidy` gives runs back.
;;
;; Large blocks tile the heap from `heap_start` to `top`, with boundary tags (Knuth, TAOCP 1, 2.5). Free ones are kept
;; in bins, numbered by the leading zeros of the size and found through a bitmap (after TLSF; Masmano and others, 2004).
;;
;;   in use:  | size + flags | object ...                  |     flag 1: this block is free
;;   free:    | size + 1     | next | previous | ... | size |     flag 2: the block before it is free
;;
;; Invariants: blocks start at multiples of 16; a free block touches neither another free block nor `top`.
;; So an object whose size is a multiple of 8 starts 4 past a multiple of 8, which aligns the elements of arrays.
;;
;; The stack can overflow at any call, and a host may go on using the heap afterwards. So the invariants hold at every
;; call; at worst a free block is in no bin, until a neighbour merges with it.

;; The back end sets the initial value to `heap_start`.
(global $top (mut i32) (i32.const 0))
(global $runs (mut i32) (i32.const 0))
;; A bit for each bin that may hold a block. It is cleared only when a search finds the bin empty.
(global $used_bins (mut i32) (i32.const 0))

(func $heap_allocate (param $size i32) (result i32)
  (if (result i32) (i32.gt_u (local.get $size) (global.get $SMALL_BLOCK))
    (then (call $allocate_large (local.get $size)))
    (else (call $allocate_small (local.get $size)))))

(func $heap_free (param $object i32) (param $size i32)
  (if (i32.gt_u (local.get $size) (global.get $SMALL_BLOCK))
    (then (call $free_large (local.get $object)))
    (else (call $free_small (local.get $object) (local.get $size)))))

(func $allocate_small (param $size i32) (result i32)
  (local $object i32)
  (if (i32.eqz (local.tee $object (i32.load (local.get $size))))
    (then (local.set $object (call $refill (local.get $size)))))
  (i32.store (local.get $size) (i32.load (local.get $object)))
  (local.get $object))

(func $free_small (param $object i32) (param $size i32)
  (i32.store (local.get $object) (i32.load (local.get $size)))
  (i32.store (local.get $size) (local.get $object)))

;; In a program without large objects all blocks are runs, so one list, in the first bin, serves for the free ones.
(func $allocate_run (result i32)
  (local $run i32)
  (if (result i32) (global.get $has_large_objects)
    (then (call $allocate_large (i32.const 4092)))
    (else
      (if (local.tee $run (i32.load (global.get $BINS)))
        (then (i32.store (global.get $BINS) (i32.load (local.get $run))))
        (else
          (local.set $run (i32.add (global.get $top) (i32.const 4)))
          (call $move_top (global.get $top) (i32.const 4096))))
      (local.get $run))))

(func $free_run (param $run i32)
  (if (global.get $has_large_objects)
    (then (call $free_large (local.get $run)))
    (else
      (i32.store (local.get $run) (i32.load (global.get $BINS)))
      (i32.store (global.get $BINS) (local.get $run)))))

;; Gives a new list of small blocks, in order of address.
(func $refill (param $size i32) (result i32)
  (local $first i32) (local $block i32) (local $last i32)
  (i32.store (local.tee $first (call $allocate_run)) (global.get $runs))
  (i32.store offset=4 (local.get $first) (local.get $size))
  (global.set $runs (local.get $first))
  (local.set $first (local.tee $block (i32.add (local.get $first) (i32.const 8))))
  (local.set $last (i32.sub (i32.add (local.get $first) (i32.const 4084)) (i32.shl (local.get $size) (i32.const 1))))
  (loop $link
    (i32.store (local.get $block) (local.tee $block (i32.add (local.get $block) (local.get $size))))
    (br_if $link (i32.le_u (local.get $block) (local.get $last))))
  (i32.store (local.get $block) (i32.const 0))
  (local.get $first))

;; Frees the runs that are not in use, so that they can serve any size, and lists the free blocks of the others by
;; address, since reuse shuffles a list until each allocation misses the cache. It visits every small block, so it waits
;; until a number in proportion to the heap have just been `freed`. It marks free blocks with -1, which no count reaches.
(func $tidy (param $freed i32)
  (local $size i32) (local $block i32) (local $run i32) (local $next i32) (local $list i32) (local $is_used i32)
  (if (i32.lt_u (local.get $freed) (i32.shr_u (global.get $top) (i32.const 6))) (then (return)))
  (local.set $size (global.get $SMALL_BLOCK))
  (loop $sizes
    (local.set $next (i32.load (local.get $size)))
    (i32.store (local.get $size) (i32.const 0))
    (loop $mark
      (if (local.tee $block (local.get $next))
        (then
          (local.set $next (i32.load (local.get $block)))
          (i32.store (local.get $block) (i32.const -1))
          (br $mark))))
    (br_if $sizes (local.tee $size (i32.sub (local.get $size) (i32.const 4)))))
  (local.set $next (global.get $runs))
  (global.set $runs (i32.const 0))
  (loop $runs
    (if (local.tee $run (local.get $next))
      (then
        (local.set $next (i32.load (local.get $run)))
        (local.set $list (i32.load (local.tee $size (i32.load offset=4 (local.get $run)))))
        (local.set $is_used (i32.const 0))
        (local.set $block
          (i32.sub (i32.add (local.get $run) (i32.const 4092)) (i32.rem_u (i32.const 4084) (local.get $size))))
        (loop $blocks
          (if (i32.eq (i32.load (local.tee $block (i32.sub (local.get $block) (local.get $size)))) (i32.const -1))
            (then (i32.store (local.get $block) (local.get $list)) (local.set $list (local.get $block)))
            (else (local.set $is_used (i32.const 1))))
          (br_if $blocks (i32.gt_u (local.get $block) (i32.add (local.get $run) (i32.const 8)))))
        (if (local.get $is_used)
          (then
            (i32.store (local.get $size) (local.get $list))
            (i32.store (local.get $run) (global.get $runs))
            (global.set $runs (local.get $run)))
          (else (call $free_run (local.get $run))))
        (br $runs)))))

;; Every block in a bin of larger ones will do. One in the size's own bin may be too small, so only a few are tried.
(func $allocate_large (param $size i32) (result i32)
  (local $bin i32) (local $bit i32) (local $larger i32) (local $block i32) (local $tries i32)
  (local.set $bin (i32.clz (local.tee $size (call $block_size (local.get $size)))))
  (call $settle
    (block $found (result i32)
      (loop $bins
        (local.set $bit (i32.shl (i32.const 1) (local.get $bin)))
        (if (local.tee $block (i32.load (call $bin_head (local.get $bin))))
          (then
            (loop $try
              (if (i32.gt_u (i32.load (local.get $block)) (local.get $size))
                (then (br $found (i32.add (local.get $block) (call $unlink (local.get $block))))))
              (br_if $try
                (select
                  (local.tee $block (i32.load offset=4 (local.get $block)))
                  (i32.const 0)
                  (i32.lt_u (local.tee $tries (i32.add (local.get $tries) (i32.const 1))) (i32.const 8))))))
          (else (global.set $used_bins (i32.and (global.get $used_bins) (i32.xor (local.get $bit) (i32.const -1))))))
        (local.set $larger (i32.and (global.get $used_bins) (i32.sub (local.get $bit) (i32.const 1))))
        (local.set $bin (i32.sub (i32.const 31) (i32.clz (local.get $larger))))
        (br_if $bins (local.get $larger)))
      (local.tee $block (global.get $top)))
    (local.get $block)
    (local.get $size))
  (i32.add (local.get $block) (i32.const 4)))

(func $free_large (param $block i32)
  (local $header i32)
  (local.set $header (i32.load (local.tee $block (i32.sub (local.get $block) (i32.const 4)))))
  (call $settle
    (i32.add (local.get $block) (i32.and (local.get $header) (i32.const -16)))
    (i32.sub
      (local.get $block)
      (if (result i32) (i32.and (local.get $header) (i32.const 2))
        (then (call $unlink (i32.sub (local.get $block) (i32.load (i32.sub (local.get $block) (i32.const 4))))))
        (else (i32.const 0))))
    (i32.const 0)))

;; Tries to make a large object's block hold `size` bytes without moving it.
(func $grow_in_place (param $block i32) (param $size i32) (result i32)
  (local $header i32) (local $end i32) (local $next i32)
  (local.set $header (i32.load (local.tee $block (i32.sub (local.get $block) (i32.const 4)))))
  (local.set $size (i32.or (call $block_size (local.get $size)) (i32.and (local.get $header) (i32.const 2))))
  (if (i32.ne (local.tee $end (i32.add (local.get $block) (i32.and (local.get $header) (i32.const -16)))) (global.get $top))
    (then
      (local.set $next (i32.mul (local.tee $next (i32.load (local.get $end))) (i32.and (local.get $next) (i32.const 1))))
      (if (i32.gt_u (local.get $size) (i32.add (local.get $header) (local.get $next))) (then (return (i32.const 0))))))
  (call $settle (local.get $end) (local.get $block) (local.get $size))
  (i32.const 1))

;; Takes the space from `block` to `end`, which is in no bin, and any free space after it. The start of that becomes a
;; block in use with this `header`, unless the header is 0, and the rest is freed.
(func $settle (param $end i32) (param $block i32) (param $header i32)
  (local $rest i32) (local $size i32) (local $head i32) (local $next i32)
  (local.set $size (i32.and (local.get $header) (i32.const -16)))
  (if (i32.eq (local.get $end) (global.get $top))
    (then
      (call $move_top (local.get $block) (local.get $size))
      (return (i32.store (local.get $block) (local.get $header)))))
  (if (i32.and (i32.load (local.get $end)) (i32.const 1))
    (then (local.set $end (i32.add (local.get $end) (call $unlink (local.get $end))))))
  (local.set $rest (i32.add (local.get $block) (local.get $size)))
  (local.set $head (call $bin_head (i32.clz (local.tee $size (i32.sub (local.get $end) (local.get $rest))))))
  (i32.store (local.get $block) (local.get $header))
  (i32.store (local.get $end)
    (i32.or
      (i32.and (i32.load (local.get $end)) (i32.const -3))
      (select (i32.const 2) (i32.const 0) (local.get $size))))
  (if (local.get $size)
    (then
      (i32.store (local.get $rest) (i32.or (local.get $size) (i32.const 1)))
      (i32.store (i32.sub (local.get $end) (i32.const 4)) (local.get $size))
      (i32.store offset=4 (local.get $rest) (local.tee $next (i32.load (local.get $head))))
      ;; The first block's "previous" is placed so that its "next" is the head of the bin.
      (i32.store offset=8 (local.get $rest) (i32.sub (local.get $head) (i32.const 4)))
      (i32.store (local.get $head) (local.get $rest))
      (global.set $used_bins (i32.or (global.get $used_bins) (i32.shl (i32.const 1) (i32.clz (local.get $size)))))
      (if (local.get $next) (then (i32.store offset=8 (local.get $next) (local.get $rest)))))))

;; Takes a free block out of its bin, and gives its size. It is left linked to itself, so doing this twice is harmless.
(func $unlink (param $block i32) (result i32)
  (local $next i32) (local $previous i32)
  (i32.store offset=4
    (local.tee $previous (i32.load offset=8 (local.get $block)))
    (local.tee $next (i32.load offset=4 (local.get $block))))
  (if (local.get $next) (then (i32.store offset=8 (local.get $next) (local.get $previous))))
  (i32.store offset=4 (local.get $block) (i32.const 0))
  (i32.store offset=8 (local.get $block) (local.get $block))
  (i32.sub (i32.load (local.get $block)) (i32.const 1)))

;; Makes the heap end `size` bytes after `block`. The last page of the address space stays unused, so no end wraps to 0.
(func $move_top (param $block i32) (param $size i32)
  (local $missing i32)
  (block $refused
    (br_if $refused (i32.gt_u (local.get $size) (i32.sub (i32.const 0xffff0000) (local.get $block))))
    (local.set $block (i32.add (local.get $block) (local.get $size)))
    (local.set $missing
      (i32.sub (i32.shr_u (i32.add (local.get $block) (i32.const 0xffff)) (i32.const 16)) (memory.size)))
    (block $enough
      (br_if $enough (i32.le_s (local.get $missing) (i32.const 0)))
      ;; Growing is slow, so take a sixteenth more if the host has it.
      (br_if $enough
        (i32.ge_s (memory.grow (i32.add (local.get $missing) (i32.shr_u (memory.size) (i32.const 4)))) (i32.const 0)))
      (br_if $refused (i32.lt_s (memory.grow (local.get $missing)) (i32.const 0))))
    (return (global.set $top (local.get $block))))
  (call $out_of_memory)
  (unreachable))

(func $block_size (param $object_size i32) (result i32)
  (i32.and (i32.add (local.get $object_size) (i32.const 19)) (i32.const -16)))

(func $bin_head (param $bin i32) (result i32)
  (i32.add (i32.shl (local.get $bin) (i32.const 2)) (global.get $BINS)))

;; Forgets every object, and with them their references to static data.
(func $reset_heap
  (local $static i32)
  ;; The heads of the free lists, and the 32 bins after them.
  (memory.fill (i32.const 0) (i32.const 0) (i32.add (global.get $BINS) (i32.const 128)))
  (global.set $runs (i32.const 0))
  (global.set $top (global.get $heap_start))
  (if (i32.ne (global.get $statics_start) (global.get $statics_end))
    (then
      (local.set $static (global.get $statics_start))
      (loop $next
        (i32.store (local.get $static) (global.get $STATIC_COUNT))
        (br_if $next
          (i32.lt_u
            (local.tee $static (i32.add (local.get $static) (i32.load offset=8 (local.get $static))))
            (global.get $statics_end))))))
  (call $forget_objects))
