;; The system interface: WASI preview 1, wrapped so that Scheme passes bytevectors and gets back integers.
;;
;; A function that has a count or a descriptor to return gives a failure as the negated errno; the others
;; return the errno, which is 0 for success. Iovecs and out-parameters live in $SCRATCH, because some hosts
;; mishandle a pointer argument above 2 GiB.

(import "wasi_snapshot_preview1" "args_sizes_get" (func $args_sizes_get (param i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "args_get" (func $args_get (param i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "environ_sizes_get" (func $environ_sizes_get (param i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "environ_get" (func $environ_get (param i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "clock_time_get" (func $clock_time_get (param i32 i64 i32) (result i32)))
(import "wasi_snapshot_preview1" "random_get" (func $random_get (param i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "fd_read" (func $fd_read (param i32 i32 i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "fd_write" (func $fd_write (param i32 i32 i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "fd_seek" (func $fd_seek (param i32 i64 i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "fd_close" (func $fd_close (param i32) (result i32)))
(import "wasi_snapshot_preview1" "fd_fdstat_get" (func $fd_fdstat_get (param i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "fd_prestat_get" (func $fd_prestat_get (param i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "fd_prestat_dir_name"
  (func $fd_prestat_dir_name (param i32 i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "path_open"
  (func $path_open (param i32 i32 i32 i32 i32 i64 i64 i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "path_filestat_get"
  (func $path_filestat_get (param i32 i32 i32 i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "path_unlink_file" (func $path_unlink_file (param i32 i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "poll_oneoff" (func $poll_oneoff (param i32 i32 i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "proc_exit" (func $proc_exit (param i32)))

(func $wasi-bytes (param $bytevector i32) (result i32)
  (i32.add (local.get $bytevector) (i32.const $DATA_OFFSET)))

(func $wasi-length (param $bytevector i32) (result i32)
  (i32.shr_u (i32.load offset=$LENGTH_OFFSET (local.get $bytevector)) (i32.const 1)))

;; Describes a range of a bytevector as the iovec at $SCRATCH, and returns where the count can go.
(func $wasi-iovec (param $bytevector i32) (param $start i32) (param $end i32) (result i32)
  (i32.store (i32.const $SCRATCH) (i32.add (call $wasi-bytes (local.get $bytevector)) (local.get $start)))
  (i32.store offset=4 (i32.const $SCRATCH) (i32.sub (local.get $end) (local.get $start)))
  (i32.add (i32.const $SCRATCH) (i32.const 8)))

;; EAGAIN and EINTR. A host may pass on a descriptor that it inherited in non-blocking mode.
(func $wasi-try-again? (param $errno i32) (result i32)
  (i32.or (i32.eq (local.get $errno) (i32.const 6)) (i32.eq (local.get $errno) (i32.const 27))))

;; The word at $address if the call succeeded, or else the negated errno.
(func $wasi-result (param $errno i32) (param $address i32) (result i32)
  (select (i32.sub (i32.const 0) (local.get $errno)) (i32.load (local.get $address)) (local.get $errno)))

;;; Descriptors

;; Writes the whole range, in as many calls as that takes.
(func $fd-write (param $fd i32) (param $bytevector i32) (param $start i32) (param $end i32) (result i32)
  (local $count i32) (local $errno i32)
  (loop $more
    (if (i32.lt_u (local.get $start) (local.get $end))
      (then
        (local.set $count (call $wasi-iovec (local.get $bytevector) (local.get $start) (local.get $end)))
        (local.set $errno
          (call $fd_write (local.get $fd) (i32.const $SCRATCH) (i32.const 1) (local.get $count)))
        (br_if $more (call $wasi-try-again? (local.get $errno)))
        (local.set $start (i32.add (local.get $start) (i32.load (local.get $count))))
        (br_if $more (i32.eqz (local.get $errno))))))
  (local.get $errno))

;; Like $fd-write, but sleeps while the host has no room.
(func $fd-write-polling
  (param $fd i32) (param $bytevector i32) (param $start i32) (param $end i32) (result i32)
  (local $count i32)
  (loop $more
    (if (i32.ge_u (local.get $start) (local.get $end)) (then (return (i32.const 0))))
    (local.set $count
      (call $wasi-transfer
        (local.get $fd) (i32.const 2) (local.get $bytevector) (local.get $start) (local.get $end)))
    (local.set $start (i32.add (local.get $start) (local.get $count)))
    (br_if $more (i32.ge_s (local.get $count) (i32.const 0))))
  (i32.sub (i32.const 0) (local.get $count)))

;; Waits for some bytes and returns their count, which is 0 at the end of the file.
(func $fd-read (param $fd i32) (param $bytevector i32) (param $start i32) (param $end i32) (result i32)
  (call $wasi-transfer
    (local.get $fd) (i32.const 1) (local.get $bytevector) (local.get $start) (local.get $end)))

;; One read or write, as $event is WASI's `fd_read` (1) or `fd_write` (2). Sleeps until the host can do it.
(func $wasi-transfer
  (param $fd i32) (param $event i32) (param $bytevector i32) (param $start i32) (param $end i32) (result i32)
  (local $count i32) (local $errno i32)
  (loop $again
    (local.set $count (call $wasi-iovec (local.get $bytevector) (local.get $start) (local.get $end)))
    (local.set $errno
      (if (result i32) (i32.eq (local.get $event) (i32.const 1))
        (then (call $fd_read (local.get $fd) (i32.const $SCRATCH) (i32.const 1) (local.get $count)))
        (else (call $fd_write (local.get $fd) (i32.const $SCRATCH) (i32.const 1) (local.get $count)))))
    (if (call $wasi-try-again? (local.get $errno))
      (then
        (drop (call $wasi-poll (local.get $fd) (local.get $event) (i64.const -1)))
        (br $again))))
  (call $wasi-result (local.get $errno) (local.get $count)))

;; Waits for an event on a descriptor, for so many nanoseconds or, given -1, forever. Returns whether it came.
;; A host that cannot tell fails the call or the event, and then only a terminal is taken to be not ready.
;;
;; From $SCRATCH on lie two subscriptions of 48 bytes, to the descriptor and to the monotonic clock, then room
;; for two events of 32 bytes, and then their count. Only the first subscription has 1 as its `userdata`.
(func $wasi-poll (param $fd i32) (param $event i32) (param $timeout i64) (result i32)
  (memory.fill (i32.const $SCRATCH) (i32.const 0) (i32.const 164))
  (i32.store (i32.const $SCRATCH) (i32.const 1))
  (i32.store offset=8 (i32.const $SCRATCH) (local.get $event))
  (i32.store offset=16 (i32.const $SCRATCH) (local.get $fd))
  (i32.store offset=64 (i32.const $SCRATCH) (i32.const 1))
  (i64.store offset=72 (i32.const $SCRATCH) (local.get $timeout))
  (if (result i32)
    (i32.or
      (call $poll_oneoff
        (i32.const $SCRATCH)
        (i32.add (i32.const $SCRATCH) (i32.const 96))
        (select (i32.const 1) (i32.const 2) (i64.lt_s (local.get $timeout) (i64.const 0)))
        (i32.add (i32.const $SCRATCH) (i32.const 160)))
      (i32.or (i32.load16_u offset=104 (i32.const $SCRATCH)) (i32.load16_u offset=136 (i32.const $SCRATCH))))
    (then (i32.eqz (call $fd-terminal? (local.get $fd))))
    (else (i32.or (i32.load offset=96 (i32.const $SCRATCH)) (i32.load offset=128 (i32.const $SCRATCH))))))

;; Moves by $offset from the start (0) or from where the file is now (1), and returns the new position.
(func $fd-seek (param $fd i32) (param $offset i64) (param $whence i32) (result i64)
  (local $errno i32)
  (local.set $errno (call $fd_seek (local.get $fd) (local.get $offset) (local.get $whence) (i32.const $SCRATCH)))
  (select (i64.extend_i32_s (i32.sub (i32.const 0) (local.get $errno))) (i64.load (i32.const $SCRATCH))
          (local.get $errno)))

;; The time before which $fd-ready? does not wait again.
(global $next-wait (mut i64) (i64.const 0))

;; Whether a read would return at once. Under `node:wasi` a timeout of zero expires before the descriptor is
;; looked at, so a "no" is confirmed with one of 2 ms. So that a loop that keeps asking doesn't crawl, that is
;; then not done again for 50 ms.
(func $fd-ready? (param $fd i32) (result i32)
  (if (call $wasi-poll (local.get $fd) (i32.const 1) (i64.const 0)) (then (return (i32.const 1))))
  (if (i64.lt_u (call $wasi-nanoseconds (i32.const 1)) (global.get $next-wait)) (then (return (i32.const 0))))
  (if (call $wasi-poll (local.get $fd) (i32.const 1) (i64.const 2_000_000)) (then (return (i32.const 1))))
  (global.set $next-wait (i64.add (call $wasi-nanoseconds (i32.const 1)) (i64.const 50_000_000)))
  (i32.const 0))

;; WASI's `filetype`, or 0 (unknown) on a failure. Leaves the `fdstat` at $SCRATCH.
(func $fd-type (param $fd i32) (result i32)
  (if (result i32) (call $fd_fdstat_get (local.get $fd) (i32.const $SCRATCH))
    (then (i32.const 0))
    (else (i32.load8_u (i32.const $SCRATCH)))))

;; By WASI's convention a terminal is a character device (2) without the rights to seek and tell (0x24).
(func $fd-terminal? (param $fd i32) (result i32)
  (i32.and
    (i32.eq (call $fd-type (local.get $fd)) (i32.const 2))
    (i32.eqz (i32.and (i32.load offset=8 (i32.const $SCRATCH)) (i32.const 0x24)))))

(func $fd-directory? (param $fd i32) (result i32)
  (i32.eq (call $fd-type (local.get $fd)) (i32.const 3)))

;;; Paths. Each is a whole bytevector, relative to the preopened folder $folder.

(func $preopen-name-length (param $fd i32) (result i32)
  (call $wasi-result
    (call $fd_prestat_get (local.get $fd) (i32.const $SCRATCH))
    (i32.add (i32.const $SCRATCH) (i32.const 4))))

(func $preopen-name (param $fd i32) (param $name i32) (result i32)
  (call $fd_prestat_dir_name
    (local.get $fd) (call $wasi-bytes (local.get $name)) (call $wasi-length (local.get $name))))

;; Opens a file to read, or creates or empties one to write.
(func $path-open (param $folder i32) (param $path i32) (param $write i32) (result i32)
  (call $wasi-result
    (call $path_open
      (local.get $folder)
      (i32.const 1) ;; follow symbolic links
      (call $wasi-bytes (local.get $path))
      (call $wasi-length (local.get $path))
      (select (i32.const 9) (i32.const 0) (local.get $write)) ;; create and truncate
      (select (i64.const 0x64) (i64.const 0x26) (local.get $write)) ;; write or read, with seek and tell
      (i64.const 0)
      (i32.const 0)
      (i32.const $SCRATCH))
    (i32.const $SCRATCH)))

;; Opens a file with WASI's own `oflags`, `rights` and `fdflags`.
(func $path-open-with
  (param $folder i32) (param $path i32) (param $oflags i32) (param $rights i64) (param $fdflags i32) (result i32)
  (call $wasi-result
    (call $path_open
      (local.get $folder) (i32.const 1) (call $wasi-bytes (local.get $path)) (call $wasi-length (local.get $path))
      (local.get $oflags) (local.get $rights) (i64.const 0) (local.get $fdflags) (i32.const $SCRATCH))
    (i32.const $SCRATCH)))

(func $path-status (param $folder i32) (param $path i32) (result i32)
  (call $path_filestat_get
    (local.get $folder)
    (i32.const 1) ;; follow symbolic links
    (call $wasi-bytes (local.get $path))
    (call $wasi-length (local.get $path))
    (i32.const $SCRATCH)))

(func $path-unlink (param $folder i32) (param $path i32) (result i32)
  (call $path_unlink_file
    (local.get $folder) (call $wasi-bytes (local.get $path)) (call $wasi-length (local.get $path))))

;;; Arguments and environment. The host fills a table of pointers, and the text that they point into, in
;;; which a zero byte ends each string. One bytevector holds both, the table first.

;; The size of that bytevector, after a call that left the two counts at $SCRATCH.
(func $wasi-strings-size (param $errno i32) (result i32)
  (if (local.get $errno) (then (i64.store (i32.const $SCRATCH) (i64.const 0))))
  (i32.add (call $wasi-table-size) (i32.load offset=4 (i32.const $SCRATCH))))

;; Some hosts end the table with a null pointer.
(func $wasi-table-size (result i32)
  (i32.shl (i32.add (i32.load (i32.const $SCRATCH)) (i32.const 1)) (i32.const 2)))

(func $arguments-size (result i32)
  (call $wasi-strings-size
    (call $args_sizes_get (i32.const $SCRATCH) (i32.add (i32.const $SCRATCH) (i32.const 4)))))

(func $environment-size (result i32)
  (call $wasi-strings-size
    (call $environ_sizes_get (i32.const $SCRATCH) (i32.add (i32.const $SCRATCH) (i32.const 4)))))

;; These two fill a bytevector of that size, and return the index at which the text starts.
(func $arguments (param $block i32) (result i32)
  (drop (call $arguments-size))
  (drop
    (call $args_get
      (call $wasi-bytes (local.get $block))
      (i32.add (call $wasi-bytes (local.get $block)) (call $wasi-table-size))))
  (call $wasi-table-size))

(func $environment (param $block i32) (result i32)
  (drop (call $environment-size))
  (drop
    (call $environ_get
      (call $wasi-bytes (local.get $block))
      (i32.add (call $wasi-bytes (local.get $block)) (call $wasi-table-size))))
  (call $wasi-table-size))

;;; Time, entropy and exit

(func $wasi-nanoseconds (param $clock i32) (result i64)
  (if (result i64) (call $clock_time_get (local.get $clock) (i64.const 1000) (i32.const $SCRATCH))
    (then (i64.const 0))
    (else (i64.load (i32.const $SCRATCH)))))

(func $seconds-since-1970 (result f64)
  (f64.div (f64.convert_i64_u (call $wasi-nanoseconds (i32.const 0))) (f64.const 1e9)))

(global $first-instant (mut i64) (i64.const -1))

;; Monotonic, and counted from the first call so that it stays a fixnum for the first 17 minutes.
(func $elapsed-microseconds (result i64)
  (local $now i64)
  (local.set $now (call $wasi-nanoseconds (i32.const 1)))
  (if (i64.eq (global.get $first-instant) (i64.const -1)) (then (global.set $first-instant (local.get $now))))
  (i64.div_u (i64.sub (local.get $now) (global.get $first-instant)) (i64.const 1000)))

;; 32 random bits, or the low bits of the time if the host has none to give.
(func $entropy (result i64)
  (if (result i64) (call $random_get (i32.const $SCRATCH) (i32.const 4))
    (then (i64.and (call $wasi-nanoseconds (i32.const 0)) (i64.const 0xffffffff)))
    (else (i64.load32_u (i32.const $SCRATCH)))))

(func $exit (param $status i32)
  (call $proc_exit (local.get $status))
  (unreachable))
