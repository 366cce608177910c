;; Scheme's side of the types of `define-js-export`, out of which src/link/javascript builds each export.
;;
;; An `-in` procedure makes a Scheme value of what the host has checked. An `-out` procedure checks a Scheme
;; value, and gives what stands for it in a message, as src/abi/manifest.ts says. `who` names the value for an
;; error, and `convert` is one of these for the parts.
(define-library (schwa internal js types)
  (import (schwa primitives) (schwa internal core) (schwa internal table) (schwa internal numbers types)
          (only (schwa internal numbers exactness) inexact) (only (schwa internal sequences) proper-length)
          (only (schwa internal lists) assq map) (only (schwa internal vectors) list->vector vector-map)
          (only (schwa internal hash-tables common) make-hash-table hash-table-set!)
          (schwa internal js proxies) (schwa internal js requests))
  (export declare-js-export number-out integer-out bigint-out string-out boolean-out bytes-out choice-out
          list-in list-out vector-in vector-out object-out field-out map-in map-out function-in function-out
          promise-in promise-out wrong-record)
  (begin
    ;; The compiler takes each call of this away. Under `eval` there is no JavaScript to declare anything to.
    (define (declare-js-export procedure signature) (%unspecified))

    (define-inline (number-out who x)
      (cond ((or (%fixnum? x) (%flonum? x)) x)
            (else (check (real? x) who "a real number" x) (inexact x))))

    (define-inline (integer-out who x) (if (%fixnum? x) x (large-integer-out who x)))

    (define large-integer-out
      (%noinline
       (lambda (who x)
         (check (and (integer? x) (<= #x-1FFFFFFFFFFFFF x #x1FFFFFFFFFFFFF)) who "a safe integer" x)
         x)))

    (define (bigint-out who x) (check (or (%fixnum? x) (%bignum? x)) who "an exact integer" x) x)
    (define (string-out who x) (check (%string? x) who "a string" x) x)
    (define (boolean-out who x) (check (boolean? x) who "a boolean" x) x)
    (define (bytes-out who x) (check (%bytevector? x) who "a bytevector" x) x)

    (define (choice-out who x choices)
      (let next ((i 0))
        (cond ((%fx= i (%vector-length choices))
               (%fail who "not one of the choices (value, choices):" x choices))
              ((%eq? (%vector-ref choices i) x) i)
              (else (next (%fx+ i 1))))))

    (define (wrong-record who message x) (%fail who message x))

    (define (list-in items convert)
      (do ((i (%fx- (%vector-length items) 1) (%fx- i 1))
           (result '() (%cons (convert (%vector-ref items i)) result)))
          ((%fx< i 0) result)))

    (define (list-out who x convert)
      (check (proper-length x) who "a list" x)
      (list->vector (map convert x)))

    (define (vector-in items convert) (vector-map convert items))

    (define (vector-out who x convert)
      (check (%vector? x) who "a vector" x)
      (vector-map convert x))

    (define (object-out who x)
      (check (and (proper-length x)
                  (let next ((rest x)) (or (null? rest) (and (%pair? (%car rest)) (next (%cdr rest))))))
             who "an association list" x))

    (define (field-out who fields key optional?)
      (cond ((assq key fields) => cdr)
            (optional? #f)
            (else (%fail who "there is no such key in" fields))))

    (define (map-in items convert-key convert-value)
      (do ((table (make-hash-table)) (i 0 (%fx+ i 2))) ((%fx= i (%vector-length items)) table)
        (hash-table-set! table
                         (convert-key (%vector-ref items i))
                         (convert-value (%vector-ref items (%fx+ i 1))))))

    (define (map-out who x convert-key convert-value)
      (check (table? x) who "a hash table" x)
      (list->vector
       (let next ((rest (fold-entries-backward x (key value) (items '()) (%cons key (%cons value items)))))
         (if (null? rest)
             rest
             (%cons (convert-key (%car rest)) (%cons (convert-value (cadr rest)) (next (cddr rest))))))))

    ;; `typed` calls the function. The first is kept, so that a function that comes again is `eq?` to itself.
    (define (function-in function typed)
      (let ((proxy (procedure-proxy function)))
        (unless (proxy-note proxy) (set-proxy-note! proxy typed))
        (proxy-note proxy)))

    (define (function-out who x typed)
      (check (%procedure? x) who "a procedure" x)
      typed)

    ;; What `convert` gives waits in JavaScript, as a handle if need be.
    (define (promise-in promise convert) (request-with-list (%message/then) (%list promise convert)))

    ;; Scheme may give the value, or a promise of it that it got from JavaScript.
    (define (promise-out x convert) (if (proxy? x) (promise-in x convert) (convert x)))))
