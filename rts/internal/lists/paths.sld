;; The 28 compositions of a `car` and a `cdr`, for the libraries that have pairs of their own.
(define-library (schwa internal lists paths)
  (import (schwa internal core))
  (export define-paths)
  (begin
    ;; Each of the two steps takes the name of the procedure and an object. The names go in alphabetical order by length.
    (define-syntax define-paths
      (syntax-rules ()
        ((_ (a d) name ...)
         (define-each (name ...)
           (a a) (a d) (d a) (d d) (a a a) (a a d) (a d a) (a d d) (d a a) (d a d) (d d a) (d d d) (a a a a) (a a a d) (a a d a)
           (a a d d) (a d a a) (a d a d) (a d d a) (a d d d) (d a a a) (d a a d) (d a d a) (d a d d) (d d a a) (d d a d)
           (d d d a) (d d d d)))))

    (define-syntax define-each
      (syntax-rules ()
        ((_ (name ...) steps ...) (begin (define (name x) (follow name x . steps)) ...))))

    (define-syntax follow
      (syntax-rules ()
        ((_ name x) x)
        ((_ name x step . earlier) (step 'name (follow name x . earlier)))))))
