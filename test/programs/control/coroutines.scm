;; The coroutine generators of SRFI 158, which run inside a prompt.
(import (scheme base) (srfi 158) (schwa control) (lib check) (lib trail))

(define p (make-parameter 'none))
(define-syntax coroutine
  (syntax-rules () ((_ (yield) body ...) (make-coroutine-generator (lambda (yield) body ...)))))

;; It sees its present caller's parameters and handlers, beneath its own.
(check (let ((g (coroutine (yield) (yield (p)) (yield (p)) (parameterize ((p 'own)) (yield (p)) (yield (p))))))
         (map (lambda (x) (parameterize ((p x)) (g))) '(1 2 3 4)))
       => '(1 2 own own))
(check (let ((g (coroutine (yield) (yield 1) (raise 'second))))
         (map (lambda (name) (guard (e (#t (list name e))) (g))) '(x y)))
       => '(1 (y second)))
(check (trail (let ((g (coroutine (yield) (wound 1 (yield 'a))))) (note (g)) (wound 2 (g))))
       => '((in 1) (out 1) a (in 2) (in 1) (out 1) (out 2)))

;; A jump within it stays with its present caller.
(check (generator->list (coroutine (yield) (yield (guard (e (#t e)) (yield 1) (raise 2))) (yield 3))) => '(1 2 3))
(define saved #f)
(check (generator->list (coroutine (yield)
                          (let ((n (call/cc (lambda (k) (set! saved k) 0))))
                            (yield n)
                            (when (< n 2) (saved (+ n 1))))))
       => '(0 1 2))
(check (trail (let ((g (coroutine (yield)
                         (guard (e (#f 0)) (wound 1 (call/cc (lambda (k) (set! saved k) (yield 0) (k 0))))))))
                (wound 2 (g))
                (wound 3 (g))))
       => '((in 2) (in 1) (out 1) (out 2) (in 3) (in 1) (out 1) (out 3)))

;; Generators inside one another, and prompts across them.
(check (generator->list
        (coroutine (outer) (generator-for-each outer (coroutine (inner) (inner 1) (outer 2) (inner 3)))))
       => '(1 2 3))
(check (reset (generator->list (coroutine (yield) (yield 1) (yield (shift k (cons 0 (k 2)))) (yield 3))))
       => '(0 1 2 3))

(check-error (((coroutine (yield) (yield yield))) 1))

(check-report)
