;; Waiting for any of several descriptors and a clock, for the scheduler of fibers. One bytevector holds the
;; subscriptions, of 48 bytes each, and then room for as many events, of 32. A subscription's `userdata` is its index.

(func $poll-size (param $count i32) (result i32)
  (i32.mul (local.get $count) (i32.const 80)))

;; Fills in a subscription of an event type, to a descriptor or a clock, and returns its address.
(func $subscribe (param $block i32) (param $index i32) (param $type i32) (param $subject i32) (result i32)
  (local $at i32)
  (local.set $at (i32.add (call $wasi-bytes (local.get $block)) (i32.mul (local.get $index) (i32.const 48))))
  (memory.fill (local.get $at) (i32.const 0) (i32.const 48))
  (i32.store (local.get $at) (local.get $index))
  (i32.store offset=8 (local.get $at) (local.get $type))
  (i32.store offset=16 (local.get $at) (local.get $subject))
  (local.get $at))

(func $subscribe-to-input (param $block i32) (param $index i32) (param $fd i32)
  (drop (call $subscribe (local.get $block) (local.get $index) (i32.const 1) (local.get $fd))))

;; To the monotonic clock, so long from now.
(func $subscribe-to-clock (param $block i32) (param $index i32) (param $microseconds i32)
  (i64.store offset=24 (call $subscribe (local.get $block) (local.get $index) (i32.const 0) (i32.const 1))
    (i64.mul (i64.extend_i32_u (local.get $microseconds)) (i64.const 1000))))

;; Waits, and returns the index of a subscription whose event came, or -1 if the host would not wait.
(func $poll (param $block i32) (param $count i32) (result i32)
  (local $events i32)
  (local.set $events (i32.add (call $wasi-bytes (local.get $block)) (i32.mul (local.get $count) (i32.const 48))))
  (if (call $poll_oneoff (call $wasi-bytes (local.get $block)) (local.get $events) (local.get $count) (i32.const $SCRATCH))
    (then (return (i32.const -1))))
  (select (i32.const -1) (i32.load (local.get $events))
          (i32.or (i32.eqz (i32.load (i32.const $SCRATCH))) (i32.load16_u offset=8 (local.get $events)))))
