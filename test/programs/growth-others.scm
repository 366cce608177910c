;; test: no-stress
;; Each of these would take far longer than a test is given if its time were quadratic.
(import (scheme base) (lib check) (only (srfi 1) list-tabulate) (srfi 14))

(define n 1000000)

(define (sum-of count f) (do ((i 0 (+ i 1)) (sum 0 (+ sum (f i)))) ((= i count) sum)))

;;; Parameters

;; One is bound again and again, over one that is bound once and one that never is.
(check (let ((depth (make-parameter 0)) (outer (make-parameter 0)) (unbound (make-parameter 1)))
         (parameterize ((outer 2))
           (let descend ((i n))
             (if (= i 0)
                 (depth)
                 (parameterize ((depth i)) (+ (outer) (descend (- i 1)) (unbound)))))))
       => (+ (* 3 n) 1))

;; Each level binds another, and reads one from half as deep.
(check (let ((parameters (make-vector n #f)))
         (let descend ((i 0) (wrong 0))
           (cond ((= i n) wrong)
                 (else
                  (vector-set! parameters i (make-parameter #f))
                  (parameterize (((vector-ref parameters i) i))
                    (let ((half (quotient i 2)))
                      (descend (+ i 1)
                               (if (eqv? ((vector-ref parameters half)) half) wrong (+ wrong 1)))))))))
       => 0)

;;; Ports

(define text (make-string (* 20 n) #\é))
(define bytes (make-bytevector (* 100 n) 7))

(check (sum-of 100000 (lambda (i) (char->integer (read-char (open-input-string text))))) => 23300000)
(check (sum-of 100000 (lambda (i) (read-u8 (open-input-bytevector bytes)))) => 700000)
(check (string=? (read-line (open-input-string text)) text) => #t)

;;; Character sets

(define singles (list-tabulate 500000 (lambda (i) (char-set (integer->char (+ #x10000 (* 2 i)))))))

(check (char-set-size (apply char-set-union singles)) => 500000)
(check (char-set-size (apply char-set-xor singles)) => 500000)
(check (char-set-size (apply char-set-difference char-set:full singles)) => (- #x110000 #x800 500000))

(check-report)
