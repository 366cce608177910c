;; What the macros of (schwa wasm) expand to. Numbers cross in a row of slots, which src/codegen/typed.ts
;; moves to and from wasm parameters. The slots are scratch memory, so no system call may come in between.
(define-library (schwa internal typed)
  (import (schwa primitives) (schwa internal core) (schwa internal dynamic)
          (only (schwa internal io sink) all-sent? send-all!) (only (schwa internal numbers types) real?)
          (only (schwa internal numbers exactness) inexact))
  (export begin-giving! give! take! declare-import declare-export call-import register-export! enter-export)
  (begin
    (define slot 0)

    (define-inline (next-slot!)
      (let ((this slot))
        (set! slot (%fx+ this 1))
        this))

    (define-inline (begin-giving!)
      (unless (all-sent?) (send-all!))
      (set! slot 0))

    (define-inline (take! type)
      (let ((slot (next-slot!)))
        (case type
          ((i32) (%slot-s32-ref slot))
          ((i64) (+ (* (%slot-high-ref slot) #x100000000) (%slot-low-ref slot)))
          ((f32 f64) (%slot-float-ref slot))
          (else (%unspecified)))))

    ;; As in the text format, an integer may be in the signed range or the unsigned one.
    (define-inline (give! who type x)
      (let ((slot (next-slot!)))
        (case type
          ((i32) (check (or (%fixnum? x) (and (%bignum? x) (<= #x-80000000 x #xFFFFFFFF))) who "an i32" x)
           (%slot-set! slot x))
          ((i64) (if (%fixnum? x) (%slot-set! slot x) (give-large! who slot x)))
          ((f32 f64) (check (real? x) who "a real number" x)
           (%slot-set-float! slot (if (%flonum? x) x (inexact x)))))))

    (define (give-large! who slot x)
      (check (and (%bignum? x) (<= #x-8000000000000000 x #xFFFFFFFFFFFFFFFF)) who "an i64" x)
      (let ((low (modulo x #x100000000)))
        (%slot-set! slot low)
        (%slot-set-high! slot (quotient (- x low) #x100000000))))

    ;; The compiler replaces each call of these two with one of `call-import` or `register-export!`.
    (define (declare-import . _) (%fail 'define-wasm-import "works only in compiled code, and not in eval"))
    (define (declare-export . _) (%fail 'define-wasm-export "works only in compiled code, and not in eval"))

    ;;; Exports

    (define thunks (%vector))

    (define (register-export! index count thunk)
      (when (%fx= (%vector-length thunks) 0)
        (set! thunks (allocate 'define-wasm-export (%make-vector count #f))))
      (%vector-set! thunks index thunk))

    ;; The first slot holds the index of the export.
    (define (enter-export)
      (set-dynamic! root-dynamic)
      (set! slot 0)
      (let* ((index (take! 'i32)) (thunk (and (< index (%vector-length thunks)) (vector-ref thunks index))))
        (if thunk (thunk) (%fail #f "an export was called before its definition had run"))))

    ;;; Imports

    ;; An import may call an export, which may collect, so the continuation waits here and not in wasm locals.
    ;; An import that throws leaves its caller behind.
    (define-record-type caller
      (make-caller depth frames dynamic outer)
      #f
      (depth caller-depth)
      (frames caller-frames)
      (dynamic caller-dynamic)
      (outer caller-outer))

    (define innermost (make-caller 0 '() root-dynamic #f))

    (define call-import
      (%noinline
       (lambda (index)
         (let* ((frames (%frames)) (depth (%fx+ (caller-depth innermost) 1)))
           (set! innermost (make-caller depth frames (current-dynamic) innermost))
           (%call-import index)
           (return-from-import depth)))))

    (define return-from-import
      (%noinline
       (lambda (depth)
         (let ((caller innermost))
           (set! innermost (caller-outer caller))
           (cond ((%fx= (caller-depth caller) depth)
                  (set! slot 0)
                  (set-dynamic! (caller-dynamic caller))
                  (%throw (caller-frames caller) #f))
                 (else (return-from-import depth)))))))))
