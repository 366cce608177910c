;; Prompts beside the rest of the language: values, winds, parameters, handlers and call/cc.
(import (scheme base) (schwa control) (lib check) (lib trail))

(define a (make-prompt-tag 'a))
(define b (make-prompt-tag 'b))
(define (pause . values) (apply abort-to-prompt a values))
(define-syntax captured
  (syntax-rules () ((_ body ...) (call-with-prompt a (lambda () body ...) (lambda (k . values) k)))))
(define-syntax all (syntax-rules () ((_ expression) (call-with-values (lambda () expression) list))))

;;; Values

(check (all (call-with-prompt a (lambda () (values 1 2)) list)) => '(1 2))
(check (map (lambda (items) (call-with-prompt a (lambda () (apply pause items)) (lambda (k . got) got)))
            '(() (1) (1 2) (1 2 3 4)))
       => '(() (1) (1 2) (1 2 3 4)))
(check (let ((k (captured (all (pause))))) (list (k) (k 1) (k 1 2 3))) => '(() (1) (1 2 3)))
(check (all (reset (let-values (((x y) (shift k (k 1 2)))) (values y x)))) => '(2 1))
(check (all (let/ec leave (leave 1 2))) => '(1 2))
(check (call-with-prompt 'any (lambda () (abort-to-prompt 'any 1)) (lambda (k x) x)) => 1)
(check (call-with-prompt #f (lambda () ((captured (pause) (abort-to-prompt #f 1)) 0) 2) (lambda (k x) x)) => 1)

;;; What a continuation holds

(check (call-with-prompt a (lambda () (list ((captured (pause) (pause 'outer)) 0))) (lambda (k x) (k x)))
       => '(outer))
(check (reset (list 1 (shift k (list 2 (shift j (list 3 (j (k 4)))))))) => '(3 (2 (1 4))))
(check (let ((k (captured (let ((n 0)) (pause) (set! n (+ n 1)) n)))) (let* ((x (k 0)) (y (k 0))) (list x y)))
       => '(1 2))
(check (let ((k (captured (let deep ((n 3000)) (if (= n 0) (pause) (+ 1 (deep (- n 1)))))))) (k (k 0))) => 6000)
(check (let ((k (captured (let/ec leave (pause) (leave 'left) 'stayed)))) (list (k 0) (k 0))) => '(left left))

;;; Winds

(check (trail (let ((k (captured (wound 1 (call-with-prompt b (lambda () (wound 2 (pause))) list)))))
                (wound 3 (k 0))))
       => '((in 1) (in 2) (out 2) (out 1) (in 3) (in 1) (in 2) (out 2) (out 1) (out 3)))
(check (trail (wound 1 (call-with-prompt a (lambda () (wound 2 (pause))) (lambda (k) (note 'handler)))))
       => '((in 1) (in 2) (out 2) handler (out 1)))
(check (trail (wound 1 (let/ec leave (wound 2 (reset (wound 3 (leave 0)))))))
       => '((in 1) (in 2) (in 3) (out 3) (out 2) (out 1)))
(check (call-with-prompt b
         (lambda () (captured (dynamic-wind list pause (lambda () (abort-to-prompt b 'from-after)))))
         (lambda (k x) x))
       => 'from-after)

;;; Parameters

(define p (make-parameter 'p))
(define q (make-parameter 'q))
(check (let ((k (parameterize ((q 1)) (captured (parameterize ((p 2)) (pause)) (list (p) (q))))))
         (list (k 0) (parameterize ((p 3) (q 4)) (k 0))))
       => '((p q) (3 4)))
(check (parameterize ((p 1) (q 1)) (reset (parameterize ((p 2)) (reset (reset (list (p) (q))))))) => '(2 1))
(check (parameterize ((p 1)) (call-with-prompt a (lambda () (parameterize ((p 2)) (pause))) (lambda (k) (p)))) => 1)
(check (trail (let ((k (captured (dynamic-wind (lambda () (note (p))) pause list))))
                (parameterize ((p 1)) (k 0))))
       => '(p 1))

;;; Handlers

(define-syntax handling
  (syntax-rules ()
    ((_ name body ...)
     (with-exception-handler (lambda (x) (if (eq? x 'name) 'name (list 'name (raise-continuable x))))
                             (lambda () body ...)))))
(check (let ((k (handling old (captured (handling inner (pause) (raise-continuable 'new)))))) (handling new (k 0)))
       => '(inner new))
(check (handling w (reset (handling x (handling y (reset (reset (handling z (raise-continuable 'w))))))))
       => '(z (y (x w))))
(check (let ((k (captured (list 'body (guard (e ((symbol? e) e)) (raise (pause)))))))
         (list (k 'first) (guard (e (#t (list 'outer e))) (k 2)) (k 'third)))
       => '((body first) (outer 2) (body third)))
(check (trail (handling x (reset (note (guard (e (#f 0)) (wound 1 (reset (wound 2 (raise-continuable 'x)))))))))
       => '((in 1) (in 2) (out 2) (out 1) (in 1) (in 2) (out 2) (out 1) x))
(check (call-with-prompt a
         (lambda () (with-exception-handler pause (lambda () (+ 1 (raise-continuable 5)))))
         (lambda (k x) (k (* x 2))))
       => 11)
(check (guard (e ((error-object? e) 'second)) (reset (with-exception-handler list (lambda () (reset (raise 1))))))
       => 'second)

;; A guard finds its own place, whichever prompts lie between it and the raise.
(check (let ((k (captured (list 1 (guard (e ((eq? e 'x) 'outer))
                                    (reset (list 2 (guard (e ((eq? e 'y) 'inner)) (reset (reset (raise (pause))))))))))))
         (list (k 'x) (reset (list 0 (k 'y))) (k 'x)))
       => '((1 outer) (0 (1 (2 inner))) (1 outer)))
(check (reset (guard (e (#t e)) (let nest ((n 20000)) (if (= n 0) (raise 'far) (list (guard (e (#f 0)) (nest (- n 1))))))))
       => 'far)

;;; call/cc takes the whole continuation, prompts and all

(check (trail (call/cc (lambda (leave) (wound 1 (reset (wound 2 (leave 0)))))))
       => '((in 1) (in 2) (out 2) (out 1)))
(check (trail (let ((again #f) (count 0))
                (wound 1 (note (call-with-prompt a
                                 (lambda () (wound 2 (call/cc (lambda (k) (set! again k))) (pause count)))
                                 (lambda (k x) x))))
                (set! count (+ count 1))
                (when (< count 2) (again 0))))
       => '((in 1) (in 2) (out 2) 0 (out 1) (in 1) (in 2) (out 2) 1 (out 1)))
;; So an escape that is resumed elsewhere goes back to where it was made.
(check (trail (let ((k (captured (call/cc (lambda (leave) (leave (pause)))))))
                (note (procedure? k))
                (when (procedure? k) (k 'back) (note 'not-reached))))
       => '(#t #f))

;;; Mistakes

(check (guard (e (#t (eq? b (car (error-object-irritants e))))) (captured (abort-to-prompt b))) => #t)
(check-error ((let/ec leave leave) 1))
(check-error (shift k 1))
(check-refused (call-with-prompt a 1 list) (call-with-prompt a list 1) (call/ec 1) (abort-to-prompt a))

(check-report)
