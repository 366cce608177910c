;; Exits: continuations that are captured only if the stack is unwound for some other reason.
;;
;; An exit is a box that stands for the continuation of a *catching* call. While that call is on the wasm stack the
;; box holds #f, and an escape unwinds only as far as the call. Once the call has been moved to the heap, the box
;; holds a *marker*: a frame of site 0 and no slots, which passes its value on to the frames of the continuation.

(func $make-exit (result i32)
  (local $address i32)
  (global.set $hp (i32.add (local.tee $address (global.get $hp)) (i32.const 8)))
  (i32.store (local.get $address) (i32.const $BOX_HEADER))
  (i32.store offset=$WORD (local.get $address) (i32.const $FALSE))
  (i32.sub (local.get $address) (i32.const $HEADER_OFFSET)))

(func $resume-marker (param $limit i32) (param $frame i32) (param $value i32) (result i32)
  (local.get $value))

(func $is-marker (param $frame i32) (result i32)
  (i32.eq (i32.load offset=$CLOSURE_HEADER_OFFSET (local.get $frame)) (i32.const $EMPTY_FRAME_HEADER)))

;; Takes the result of a catching call. Such a call is a tail call in Scheme, so markers must not pile up:
;; neighbors share one, and one that an earlier unwinding left on top of the continuation goes.
(func $catch (param $result i32) (param $exit i32) (result i32)
  (if (i32.ne (local.get $result) (i32.const $UNWIND)) (then (return (local.get $result))))
  (if (i32.eq (global.get $request) (i32.const $ESCAPE_REQUEST))
    (then
      (if (i32.ne (global.get $first-operand) (local.get $exit)) (then (return (i32.const $UNWIND))))
      (global.set $request (i32.const 0))
      (global.set $frame (i32.const $HEAD_FRAME_POINTER))
      (return (global.get $value))))
  (if (i32.eqz (call $is-marker (global.get $frame))) (then (drop (call $save-site (i32.const 0)))))
  (call $store (i32.add (local.get $exit) (i32.const $FIELDS_OFFSET)) (global.get $frame))
  (if (i32.ne (global.get $continuation) (i32.const $NULL))
    (then
      (if (call $is-marker (global.get $continuation))
        (then (global.set $continuation (i32.load offset=$FRAME_LINK_OFFSET (global.get $continuation)))))))
  (i32.const $UNWIND))

(func $escape (param $limit i32) (param $exit i32) (param $value i32) (result i32)
  (local $marker i32)
  (local.set $marker (i32.load offset=$FIELDS_OFFSET (local.get $exit)))
  (if (i32.eq (local.get $marker) (i32.const $FALSE))
    (then (return_call $unwind (i32.const $ESCAPE_REQUEST) (local.get $exit) (local.get $value))))
  (return_call $throw (local.get $limit) (i32.load offset=$FRAME_LINK_OFFSET (local.get $marker)) (local.get $value)))
