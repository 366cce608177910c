;; Allocation that checks for room, and the write barrier. Generated code allocates by bumping $hp unchecked.

(global $hp (mut i32) (i32.const 0))

;; Lists of cells in the nursery: (link, slot) and (link, first slot, end).
(global $remembered-slots (mut i32) (i32.const 0))
(global $remembered-ranges (mut i32) (i32.const 0))

(func $bump (param $bytes i32) (result i32)
  (global.set $hp (i32.add (global.get $hp) (local.get $bytes)))
  (i32.sub (global.get $hp) (local.get $bytes)))

;; Makes the next poll fail.
(func $request-collection
  (if (i32.le_u (global.get $hp) (global.get $nursery-limit))
    (then (global.set $hp (i32.add (global.get $nursery-limit) (i32.const $ALIGNMENT))))))

;; The address of room for an object of any size, or 0 if it is large and there is none. It never collects.
(func $allocate (param $bytes i32) (param $raw i32) (result i32)
  (local $address i32)
  (local.set $address (global.get $hp))
  (if (i32.le_u (local.get $bytes) (i32.shr_u (global.get $nursery-limit) (i32.const 4)))
    (then
      (if (i32.le_u (i32.add (local.get $address) (local.get $bytes)) (global.get $nursery-limit))
        (then
          (global.set $hp (i32.add (local.get $address) (local.get $bytes)))
          (return (local.get $address))))
      (call $request-collection)))
  (if (i32.gt_u (local.get $bytes) (i32.const $LARGE_OBJECT_BYTES))
    (then (if (i32.eqz (call $heap-has-room (call $blocks-for (local.get $bytes)))) (then (return (i32.const 0))))))
  (local.set $address (call $allocate-old (local.get $bytes) (local.get $raw)))
  (if (call $major-is-due) (then (call $request-collection)))
  (local.get $address))

(func $allocate-small (param $bytes i32) (result i32)
  (if (i32.gt_u (global.get $hp) (global.get $nursery-limit))
    (then (return_call $allocate-old (local.get $bytes) (i32.const 0))))
  (global.set $hp (i32.add (global.get $hp) (local.get $bytes)))
  (i32.sub (global.get $hp) (local.get $bytes)))

(func $tag-object (param $address i32) (result i32)
  (i32.sub (local.get $address) (i32.const $HEADER_OFFSET)))

;; An object with a length, or #f if there is no room. Its elements are not initialized.
(func $make-array (param $header i32) (param $length i32) (result i32)
  (local $bytes i64) (local $address i32)
  (local.set $bytes
    (i64.add (i64.shl (i64.extend_i32_u (local.get $length))
                      (i64.extend_i32_u (i32.and (i32.shr_u (local.get $header) (i32.const $HEADER_ID_SHIFT)) (i32.const 3))))
             (i64.const 15)))
  (if (i64.gt_u (local.get $bytes) (i64.const 0xffff0000)) (then (return (i32.const $FALSE))))
  (local.set $address
    (call $allocate (i32.and (i32.wrap_i64 (local.get $bytes)) (i32.const -8))
                    (i32.and (local.get $header) (i32.const $HEADER_RAW))))
  (if (i32.eqz (local.get $address)) (then (return (i32.const $FALSE))))
  (i32.store (local.get $address) (local.get $header))
  (i32.store offset=$WORD (local.get $address) (i32.shl (local.get $length) (i32.const 1)))
  (i32.sub (local.get $address) (i32.const $HEADER_OFFSET)))

;; The same with every element set. So is the padding, which the collector reads like any other word.
(func $make-filled (param $header i32) (param $length i32) (param $fill i32) (result i32)
  (local $object i32) (local $at i32) (local $end i32)
  ;; A short one needs no call.
  (if (i32.and (i32.le_u (local.get $length) (i32.const 64))
               (i32.le_u (i32.add (global.get $hp) (i32.const 264)) (global.get $nursery-limit)))
    (then
      (local.set $object (call $tag-object (local.tee $at (global.get $hp))))
      (local.set $end
        (i32.and (i32.add (i32.add (local.get $at) (i32.shl (local.get $length) (i32.const 2))) (i32.const 15)) (i32.const -8)))
      (global.set $hp (local.get $end))
      (loop $next
        (i64.store (local.get $at) (i64.mul (i64.extend_i32_u (local.get $fill)) (i64.const 0x100000001)))
        (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (local.get $end))))
      (if (i32.and (local.get $length) (i32.const 1))
        (then (i32.store (i32.sub (local.get $end) (i32.const $WORD)) (i32.const 0))))
      (i32.store offset=$HEADER_OFFSET (local.get $object) (local.get $header))
      (i32.store offset=$LENGTH_OFFSET (local.get $object) (i32.shl (local.get $length) (i32.const 1)))
      (return (local.get $object))))
  (local.set $object (call $make-array (local.get $header) (local.get $length)))
  (if (i32.eq (local.get $object) (i32.const $FALSE)) (then (return (local.get $object))))
  (call $fill-words (local.get $object) (i32.const 0) (local.get $length) (local.get $fill))
  (if (i32.and (local.get $length) (i32.const 1))
    (then (i32.store (call $element (local.get $object) (local.get $length)) (i32.const 0))))
  (local.get $object))

;;; The write barrier

(func $is-young (param $value i32) (result i32)
  (i32.and
    (i32.and (local.get $value) (i32.ne (i32.and (local.get $value) (i32.const $TAG_MASK)) (i32.const $IMMEDIATE_TAG)))
    (i32.lt_u (i32.sub (local.get $value) (i32.const $NURSERY_START))
              (i32.sub (global.get $young-end) (i32.const $NURSERY_START)))))

;; Needs: the slot is in an old object, and is about to get a young value. One that holds a young value
;; already has been remembered.
(func $remember (param $slot i32)
  (local $cell i32)
  (if (call $is-young (i32.load (local.get $slot))) (then (return)))
  (local.set $cell (global.get $hp))
  (global.set $hp (i32.add (local.get $cell) (i32.const $REMEMBERED_SLOT_BYTES)))
  (i32.store (local.get $cell) (global.get $remembered-slots))
  (i32.store offset=4 (local.get $cell) (local.get $slot))
  (global.set $remembered-slots (local.get $cell)))

;; The whole barrier, for code that doesn't test inline.
(func $store (param $slot i32) (param $value i32)
  (if (i32.ge_u (local.get $slot) (global.get $nursery-end))
    (then (if (call $is-young (local.get $value)) (then (call $remember (local.get $slot))))))
  (i32.store (local.get $slot) (local.get $value)))

(func $remember-range (param $start i32) (param $end i32)
  (local $cell i32)
  (if (i32.lt_u (local.get $start) (global.get $nursery-end)) (then (return)))
  (local.set $cell (call $bump (i32.const $REMEMBERED_RANGE_BYTES)))
  (i32.store (local.get $cell) (global.get $remembered-ranges))
  (i32.store offset=4 (local.get $cell) (local.get $start))
  (i32.store offset=8 (local.get $cell) (local.get $end))
  (global.set $remembered-ranges (local.get $cell)))
