;; Macros
;;
;; List comprehensions in three rules. The Expanded tab shows
;; the loops that they become.
(import (scheme base) (scheme write) (schwa syntax))

(define-syntax collect
  (syntax-rules (for from to if)
    ((_ value)
     (list value))
    ((_ value (if test) clause ...)
     (if test (collect value clause ...) '()))
    ((_ value (for x from low to high) clause ...)
     (let loop ((x low))
       (if (> x high)
           '()
           (append (collect value clause ...)
                   (loop (+ x 1))))))))

(write (collect (list a b c)
                (for c from 1 to 20)
                (for b from 1 to c)
                (for a from 1 to b)
                (if (= (+ (* a a) (* b b)) (* c c)))))
(newline)

;; Hygiene: this `loop` is not the macro's.
(write (collect (* loop loop) (for loop from 1 to 10)))
(newline)

;; A procedural macro runs Scheme while the program is compiled.
(define-syntax powers
  (lambda (form)
    (syntax-case form ()
      ((_ x count)
       #`(list #,@(collect #`(expt x #,n)
                           (for n from 1 to (syntax->datum #'count))))))))

(write (powers 3 5))
(newline)
