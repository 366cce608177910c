;; The procedures that generated code and the runtime call.
(define-library (schwa internal hooks)
  (import (schwa primitives) (schwa internal core) (only (schwa internal dynamic) call-with-exit)
          (schwa internal exceptions) (schwa internal report) (schwa internal numbers generic)
          (schwa internal numbers bitwise) (only (schwa internal procedures) list->values))
  (export
   ;; Called by the trampoline, and at the end of a program.
   handle-failure handle-exhaustion flush-all-ports
   ;; Called by the primitives of src/prims/generic.ts.
   generic-add generic-sub generic-mul generic-div generic-quotient generic-remainder generic-modulo
   generic= generic< generic<= generic> generic>= generic-bit-and generic-bit-or generic-bit-xor generic-shift
   ;; Open-coded or called by src/lower.
   + - * / list vector values call-with-values reverse-arguments
   ;; Put in place of `call/cc`, and of a continuation, by src/optimize/escapes.ts.
   call-with-exit return-to-caller)
  (begin
    ;; The same as `values`, but flow analysis keeps apart what passes through the two.
    (define return-to-caller (case-lambda ((value) value) (items (list->values items))))

    (define (reverse-arguments items)
      (do ((rest items (%cdr rest)) (result '() (%cons (%car rest) result))) ((null? rest) result)))

    (define (handle-failure who message irritants) (raise-error #f who message irritants))

    ;; No handler is called, since there is no room for one to run in.
    (define (handle-exhaustion) (report-uncaught #f "out of memory: the heap is full" '()))))
