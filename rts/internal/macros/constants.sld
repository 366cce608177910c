;; The keeper of the syntax in compiled code's templates. src/expander/macros/constants.ts describes each piece as
;; a datum like it, in which every vector is one of these:
;;
;;   #(NAME MARKS MEANING NUMBER)   An identifier. Two with the same MARKS came from the same macro uses (0 for none), and two
;;                                  with the same MEANING refer to one thing; that is #f if it is not known.
;;                                  `eval` finds the binding by the NUMBER. Its place follows, in a program that can ask.
;;   #(ITEMS)                       A vector, with a list of its elements
;;   #(#f DATUM)                    Circular data
(define-library (schwa internal macros constants)
  (export constant-keeper constant-syntax constant-marks constant-number as-written?)
  (import (schwa primitives) (scheme base) (schwa internal macros objects))
  (begin
    ;; While compiling, the expander gives its own syntax in place of a description.
    (define (constant-syntax description)
      (cond ((or (syntax-object? description) (null? description)) description)
            ((not (or (pair? description) (vector? description))) (enclose description #f constant-keeper))
            ((or (pair? description) (eq? (vector-length description) 1)) (hold unopened description constant-keeper))
            ((vector-ref description 0) (enclose (vector-ref description 0) description constant-keeper))
            (else (enclose (vector-ref description 1) #f constant-keeper))))

    (define (open description)
      (if (pair? description)
          (cons (constant-syntax (car description)) (constant-syntax (cdr description)))
          (list->vector (map constant-syntax (vector-ref description 0)))))

    ;; A temporary has no context.
    (define (field id index) (and (syntax-context id) (vector-ref (syntax-context id) index)))

    (define (constant-marks id) (field id 1))
    (define (constant-number id) (field id 3))

    ;; Whether this is an identifier of a template, and not one that `datum->syntax` made beside it.
    (define (as-written? id) (eq? (field id 0) (syntax-content id)))

    (define (meaning-of id) (and (as-written? id) (field id 2)))

    (define constant-keeper
      (make-keeper open
                   (lambda (a b) (eq? (constant-marks a) (constant-marks b)))
                   (lambda (a b)
                     (if (and (meaning-of a) (meaning-of b))
                         (eq? (meaning-of a) (meaning-of b))
                         (eq? (syntax-content a) (syntax-content b))))
                   (lambda (x)
                     (and (syntax-identifier? x) (syntax-context x) (eq? (vector-length (syntax-context x)) 5)
                          (field x 4)))))))
