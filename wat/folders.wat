;; The calls of WASI that (schwa files) adds. They follow the conventions of wasi.wat.

(import "wasi_snapshot_preview1" "fd_readdir" (func $fd_readdir (param i32 i32 i32 i64 i32) (result i32)))
(import "wasi_snapshot_preview1" "path_create_directory" (func $path_create_directory (param i32 i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "path_remove_directory" (func $path_remove_directory (param i32 i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "path_rename" (func $path_rename (param i32 i32 i32 i32 i32 i32) (result i32)))

;; Puts WASI's `filestat` in a bytevector of its size.
(func $path-describe (param $folder i32) (param $path i32) (param $follow i32) (param $filestat i32) (result i32)
  (local $errno i32)
  (local.set $errno
    (call $path_filestat_get
      (local.get $folder) (local.get $follow) (call $wasi-bytes (local.get $path)) (call $wasi-length (local.get $path))
      (i32.const $SCRATCH)))
  (memory.copy (call $wasi-bytes (local.get $filestat)) (i32.const $SCRATCH) (call $wasi-length (local.get $filestat)))
  (local.get $errno))

(func $path-make-directory (param $folder i32) (param $path i32) (result i32)
  (call $path_create_directory (local.get $folder) (call $wasi-bytes (local.get $path)) (call $wasi-length (local.get $path))))

(func $path-remove-directory (param $folder i32) (param $path i32) (result i32)
  (call $path_remove_directory (local.get $folder) (call $wasi-bytes (local.get $path)) (call $wasi-length (local.get $path))))

(func $path-rename (param $folder i32) (param $path i32) (param $new-folder i32) (param $new-path i32) (result i32)
  (call $path_rename
    (local.get $folder) (call $wasi-bytes (local.get $path)) (call $wasi-length (local.get $path))
    (local.get $new-folder) (call $wasi-bytes (local.get $new-path)) (call $wasi-length (local.get $new-path))))

;; Fills a buffer with the entries from a cookie on, and gives the count of bytes. The cookie is a bytevector of eight.
(func $fd-read-directory (param $fd i32) (param $buffer i32) (param $cookie i32) (result i32)
  (call $wasi-result
    (call $fd_readdir
      (local.get $fd) (call $wasi-bytes (local.get $buffer)) (call $wasi-length (local.get $buffer))
      (i64.load (call $wasi-bytes (local.get $cookie))) (i32.const $SCRATCH))
    (i32.const $SCRATCH)))
