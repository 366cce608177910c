;; Channels, timers and choice.
(import (scheme base) (scheme time) (srfi 158) (schwa control) (schwa fibers) (lib check) (lib trail))

(define-syntax spawn (syntax-rules () ((_ body ...) (spawn-fiber (lambda () body ...)))))
(define (labeled label operation) (wrap-operation operation (lambda got (cons label got))))
(define (take count channel) (if (= count 0) '() (let ((x (get-message channel))) (cons x (take (- count 1) channel)))))
(define c (make-channel))
(define d (make-channel))

;;; Order

(check (trail (spawn (note 1) (sleep 0) (note 3)) (spawn (note 2)) (note 0) (sleep 0) (sleep 0)) => '(0 1 2 3))
(check (begin (for-each (lambda (x) (spawn (put-message c x))) '(1 2 3)) (sleep 0) (take 3 c)) => '(1 2 3))
(check (trail (spawn (note 'before) (put-message c 1) (note 'after)) (sleep 0.001) (note (get-message c)) (sleep 0))
       => '(before 1 after))
(check (begin (spawn (put-message c #f)) (get-message c)) => #f)

;;; Time

(check (let ((start (current-jiffy))) (sleep 1/50) (>= (- (current-jiffy) start) (/ (jiffies-per-second) 50))) => #t)
;; The deadlines are far enough apart for a slow machine, and are set in another order.
(check (let ((timers (map (lambda (n) (cons n (sleep-operation (/ n 20)))) '(5 1 4 2 0 3))))
         (for-each (lambda (timer) (spawn (perform-operation (cdr timer)) (put-message c (car timer)))) timers)
         (take 6 c))
       => '(0 1 2 3 4 5))
;; Fibers that are always ready don't keep a timer waiting.
(check (let ((stop? #f))
         (spawn (do () (stop?) (sleep 0)))
         (sleep 0.01)
         (set! stop? #t)
         'woken)
       => 'woken)

;;; Choice

(check (begin (spawn (put-message d 1))
              (perform-operation (choice-operation (labeled 'c (get-operation c)) (labeled 'd (get-operation d)))))
       => '(d 1))
(check (begin (spawn (put-message d (get-message c)))
              (let ((first (perform-operation
                            (choice-operation (labeled 'put (put-operation c 7)) (labeled 'got (get-operation c))))))
                (list first (get-message d))))
       => '((put) 7))
(check (perform-operation
        (labeled 'outer (choice-operation (choice-operation (get-operation c)) (labeled 'late (sleep-operation 0.001)))))
       => '(outer (late)))
;; Two choices meet once, and the offer that lost is gone.
(check (begin (spawn (perform-operation (choice-operation (put-operation c 1) (put-operation d 1))))
              (let* ((either (choice-operation (get-operation c) (get-operation d)))
                     (first (perform-operation either)))
                (list first (perform-operation (choice-operation either (labeled 'none (sleep-operation 0.001)))))))
       => '(1 (none)))
;; Neither of two branches that are always ready is passed over for long.
(check (let ((e (make-channel)) (f (make-channel)))
         (do ((i 0 (+ i 1))) ((= i 100)) (spawn (put-message e 1)) (spawn (put-message f 0)))
         (sleep 0)
         (do ((either (choice-operation (get-operation e) (get-operation f)))
              (i 0 (+ i 1))
              (sum 0 (+ sum (perform-operation either))))
             ((= i 100) (< 30 sum 70))))
       => #t)

;;; Each fiber has its own continuation

(define p (make-parameter 0))
(check (trail (wound 1 (spawn (wound 2 (put-message c 0))) (get-message c) (sleep 0)))
       => '((in 1) (in 2) (out 2) (out 1)))
(check (parameterize ((p 1)) (reset (spawn (put-message c (p)))) (parameterize ((p 2)) (list (get-message c) (p))))
       => '(1 2))
(check (reset (spawn (put-message c (guard (e (#t 'no-prompt)) (shift k 'found)))) (get-message c)) => 'no-prompt)
(check (begin (spawn (put-message c 1) (put-message c 2)) (reset (+ (shift k (list (k 10) (k 20))) (get-message c))))
       => '(11 22))
(check (let ((g (make-coroutine-generator (lambda (yield) (yield (get-message c)) (yield (get-message c))))))
         (spawn (put-message d (g)))
         (put-message c 1)
         (let ((first (get-message d))) (spawn (put-message c 2)) (list first (g))))
       => '(1 2))

;;; Mistakes

(check-error (get-message c))
(check-error (perform-operation (choice-operation)))
(check (begin (spawn (put-message c 'usable)) (get-message c)) => 'usable)
(check-refused (spawn-fiber 1) (sleep 'x) (sleep +nan.0) (sleep-operation "1") (put-message 1 2) (get-message 1)
               (put-operation 1 2) (get-operation 1) (wrap-operation 1 list) (wrap-operation (get-operation c) 1)
               (choice-operation c) (perform-operation c))

(check-report)
;; The program ends with its top level.
(spawn (let tick () (sleep 1) (tick)))
(sleep 0)
