;; Continuations that the compiler doesn't capture, and their neighbors that it must.
(import (scheme base) (scheme process-context) (lib check) (lib trail))

(define p (make-parameter 0))
(define depth (* 4000 (length (list (command-line)))))

;;; Only ever called in tail position

(define (count-down n k) (if (= n 0) (k 'done) (call/cc (lambda (k) (count-down (- n 1) k)))))
(check (call/cc (lambda (k) (count-down depth k))) => 'done)
(check (count-down 0 list) => '(done))
(define (give-two k) (k 1 2))
(check (call-with-values (lambda () (call/cc (lambda (k) (give-two k)))) list) => '(1 2))
(check (call/cc (lambda (outer) (call/cc (lambda (inner) (give-two (lambda (x y) (outer y))))))) => 2)
(check (call/cc (lambda (outer) (list (call/cc (lambda (inner) (outer 'skipped)))))) => 'skipped)

;;; Called from deeper down

(define (descend n leave) (if (= n 0) (leave 'bottom) (list (descend (- n 1) leave))))
(check (map (lambda (n) (call/cc (lambda (k) (descend n k)))) (list 0 3 depth)) => '(bottom bottom bottom))
(define (nest n outer)
  (call/cc (lambda (k) (if (= n 0) (outer 0) (+ 1 (nest (- n 1) (if (= n 3) k outer)))))))
(check (nest depth #f) => (- depth 3))
(check (trail (note (call/cc (lambda (k) (wound 1 (parameterize ((p 1)) (descend 2 k)))))) (note (p)))
       => '((in 1) (out 1) bottom 0))
(check (call/cc (lambda (k) (with-exception-handler k (lambda () (raise 'raised))))) => 'raised)
(check (call/cc (lambda (k) (guard (e (#t (k (error-object? e)))) (descend 2 car)))) => #t)
(check (call/cc (lambda (k) (descend 2 (lambda (x) (apply k (list x)))))) => 'bottom)
(check (call/cc (lambda (k) (call/cc (lambda (j) (eq? j k))))) => #f)

;; Another continuation enters the receiver again, after it has been left.
(check (trail (let ((again #f) (count 0))
                (note (call/cc (lambda (k) (descend 2 (lambda (x) (call/cc (lambda (c) (set! again c))) (k count))))))
                (set! count (+ count 1))
                (when (< count 3) (again 0))))
       => '(0 1 2))

;;; Kept beyond the receiver, each in a different way

(define kept #f)
(define (keep! k) (set! kept k) 0)
(define (wrapped k) (lambda (x) (k x)))
(define (through . ks) (keep! (car ks)))
(define-syntax check-reentry
  (syntax-rules ()
    ((_ (k) expression ...)
     (begin (check (trail (let ((n (call/cc (lambda (k) expression)))) (when (< (note n) 2) (kept (+ n 1)))))
                   => '(0 1 2))
            ...))))
(check-reentry (k)
  (keep! k)
  (keep! (wrapped k))
  (through k)
  (descend 0 (lambda (x) (keep! k)))
  (keep! (call/cc (lambda (j) (j k))))
  (let loop ((x list) (i 0)) (if (= i 2) (keep! x) (loop k (+ i 1))))
  (guard (e (#t (keep! (car (error-object-irritants e))))) (vector-ref (vector) k))
  (guard (e (#t (keep! e))) (raise k))
  (parameterize ((p k)) (keep! (p))))

(check-report)
