;; Ephemerons. One is laid out as a weak box of its key, with a datum that is kept alive only for as long as both the
;; ephemeron and its key are. Neither ever changes, so a minor collection need not look at the old ones.

;; Lists, through their links. A broken ephemeron is on none, and its link is #t.
(global $young-ephemerons (mut i32) (i32.const 0))
(global $old-ephemerons (mut i32) (i32.const 0))

;; During a collection, the condemned ephemerons that have not been reached, or whose keys have not.
(global $waiting-ephemerons (mut i32) (i32.const 0))

(func $make-ephemeron (param $key i32) (param $datum i32) (result i32)
  (local $ephemeron i32)
  (local.set $ephemeron (call $tag-object (call $bump (i32.const 16))))
  (i32.store offset=$HEADER_OFFSET (local.get $ephemeron) (i32.const $WEAK_BOX_HEADER))
  (i32.store offset=$FIELDS_OFFSET (local.get $ephemeron) (local.get $key))
  (i32.store offset=$WEAK_LINK_OFFSET (local.get $ephemeron) (global.get $young-ephemerons))
  (i32.store offset=$WEAK_DATUM_OFFSET (local.get $ephemeron) (local.get $datum))
  (global.set $young-ephemerons (local.get $ephemeron))
  (local.get $ephemeron))

(func $ephemeron-is-broken (param $ephemeron i32) (result i32)
  (i32.eq (i32.load offset=$WEAK_LINK_OFFSET (local.get $ephemeron)) (i32.const $TRUE)))

;; If an ephemeron and its key have been reached, moves all that its datum reaches, and says so.
(func $trace-ephemeron (param $condemned i32) (result i32)
  (local $new i32) (local $key i32) (local $new-key i32)
  (if (i32.eq (local.tee $new (call $survivor (local.get $condemned))) (i32.const $FALSE)) (then (return (i32.const 0))))
  (local.set $key (i32.load offset=$FIELDS_OFFSET (local.get $new)))
  (local.set $new-key (call $survivor (local.get $key)))
  (if (i32.and (i32.eq (local.get $new-key) (i32.const $FALSE)) (i32.ne (local.get $key) (i32.const $FALSE)))
    (then (return (i32.const 0))))
  (i32.store offset=$FIELDS_OFFSET (local.get $new) (local.get $new-key))
  (i32.store offset=$WEAK_DATUM_OFFSET (local.get $new) (call $forward (i32.load offset=$WEAK_DATUM_OFFSET (local.get $new))))
  (i32.store offset=$WEAK_LINK_OFFSET (local.get $new) (global.get $old-ephemerons))
  (global.set $old-ephemerons (local.get $new))
  (call $scan-reached)
  (i32.const 1))

;; Traces those of a list that it can, and has the others wait. Tells whether it traced any. The waiting list comes out
;; reversed, so a chain that runs either way along it takes two rounds at most.
(func $trace-ephemerons (param $ephemeron i32) (result i32)
  (local $link i32) (local $traced i32)
  (loop $next
    (if (local.get $ephemeron)
      (then
        (local.set $link (i32.load offset=$WEAK_LINK_OFFSET (local.get $ephemeron)))
        (if (call $trace-ephemeron (local.get $ephemeron))
          (then (local.set $traced (i32.const 1)))
          (else
            (i32.store offset=$WEAK_LINK_OFFSET (local.get $ephemeron) (global.get $waiting-ephemerons))
            (global.set $waiting-ephemerons (local.get $ephemeron))))
        (local.set $ephemeron (local.get $link))
        (br $next))))
  (local.get $traced))

(func $take-waiting-ephemerons (result i32)
  (local $list i32)
  (local.set $list (global.get $waiting-ephemerons))
  (global.set $waiting-ephemerons (i32.const 0))
  (local.get $list))

(func $break-ephemerons (param $ephemeron i32)
  (local $new i32)
  (loop $next
    (if (i32.eqz (local.get $ephemeron)) (then (return)))
    (if (i32.ne (local.tee $new (call $survivor (local.get $ephemeron))) (i32.const $FALSE))
      (then
        (i32.store offset=$FIELDS_OFFSET (local.get $new) (i32.const $FALSE))
        (i32.store offset=$WEAK_LINK_OFFSET (local.get $new) (i32.const $TRUE))
        (i32.store offset=$WEAK_DATUM_OFFSET (local.get $new) (i32.const $FALSE))))
    (local.set $ephemeron (i32.load offset=$WEAK_LINK_OFFSET (local.get $ephemeron)))
    (br $next)))

;; Needs: all that the roots reach has been moved.
(func $settle-ephemerons (param $major i32)
  (local $old i32)
  (if (local.get $major)
    (then
      (local.set $old (global.get $old-ephemerons))
      (global.set $old-ephemerons (i32.const 0))))
  (drop (call $trace-ephemerons (global.get $young-ephemerons)))
  (global.set $young-ephemerons (i32.const 0))
  (drop (call $trace-ephemerons (local.get $old)))
  (loop $round (br_if $round (call $trace-ephemerons (call $take-waiting-ephemerons))))
  (call $break-ephemerons (call $take-waiting-ephemerons)))
