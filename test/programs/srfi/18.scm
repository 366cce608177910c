(import (scheme base) (srfi 18) (schwa control) (schwa fibers) (lib check) (lib trail))

(define-syntax started (syntax-rules () ((_ body ...) (thread-start! (make-thread (lambda () body ...))))))
(define-syntax raises? (syntax-rules () ((_ test expression) (guard (e (#t (test e))) expression #f))))

;;; Threads

(check (list (thread? (current-thread)) (thread? 1) (eq? (current-thread) (current-thread))) => '(#t #f #t))
(check (let ((t (make-thread (lambda () (thread-specific (current-thread))) 'name)))
         (thread-specific-set! t 'own)
         (list (thread-name t) (eq? (thread-start! t) t) (thread-join! t) (thread-join! t)))
       => '(name #t own own))
(check (call-with-values (lambda () (thread-join! (started (values 1 2)))) list) => '(1 2))
(check (trail (let ((t (started (note 1) (thread-yield!) (note 3)))) (note 0) (thread-yield!) (note 2) (thread-join! t)))
       => '(0 1 2 3))
(define p (make-parameter 0))
(check (let ((t (parameterize ((p 1)) (make-thread p)))) (parameterize ((p 2)) (thread-join! (thread-start! t)))) => 1)
(check (let* ((t (make-thread (lambda () 'late))) (joiner (started (thread-join! t))))
         (thread-yield!)
         (thread-start! t)
         (thread-join! joiner))
       => 'late)

(define sleeper (started (thread-sleep! 1000)))
(check (thread-join! sleeper 0.001 'late) => 'late)
(check (raises? join-timeout-exception? (thread-join! sleeper 0)) => #t)
(check (begin (thread-terminate! sleeper) (raises? terminated-thread-exception? (thread-join! sleeper))) => #t)
(check (trail (let ((ready (started (note 'ready))) (new (make-thread (lambda () (note 'new)))))
                (for-each thread-terminate! (list ready new ready))
                (thread-yield!)
                (note (raises? terminated-thread-exception? (thread-join! new)))))
       => '(#t))
(check (trail (let ((t (started (wound 1 (thread-terminate! (current-thread)) (note 'after)))))
                (note (raises? terminated-thread-exception? (thread-join! t)))))
       => '((in 1) #t))

;;; Exceptions

(check (with-exception-handler (lambda (e) (and (uncaught-exception? e) (* 10 (uncaught-exception-reason e))))
                               (lambda () (+ 1 (thread-join! (started (raise 123))))))
       => 1231)
(check (guard (e (#t (error-object? (uncaught-exception-reason e)))) (thread-join! (started (car (p))))) => #t)
(check (with-exception-handler list current-exception-handler) => list)
(check (trail (let ((handler #f) (count 0))
                (note (guard (e (#t e)) (set! handler (current-exception-handler)) 'body))
                (set! count (+ count 1))
                (when (= count 1) (handler 'later))))
       => '(body later))
(check (reset (list (guard (e (#t e))
                      (reset (let ((outer (current-exception-handler)))
                               (with-exception-handler (lambda (e) (outer (list e))) (lambda () (reset (raise 1)))))))))
       => '((1)))

;;; Mutexes

(define m (make-mutex 'm))
(mutex-specific-set! m 5)
(check (list (mutex? m) (mutex-name m) (mutex-specific m) (mutex-state m)) => '(#t m 5 not-abandoned))
(check (list (mutex-lock! m) (eq? (mutex-state m) (current-thread)) (mutex-lock! m 0) (mutex-unlock! m))
       => '(#t #t #f #t))
(check (list (mutex-lock! m #f #f) (mutex-state m) (mutex-unlock! m)) => '(#t not-owned #t))
(check (trail (for-each thread-join!
                        (map (lambda (n) (started (mutex-lock! m) (note n) (thread-yield!) (note n) (mutex-unlock! m)))
                             '(1 2 3))))
       => '(1 1 2 2 3 3))
(check (begin (thread-join! (started (mutex-lock! m))) (mutex-state m)) => 'abandoned)
(check (list (raises? abandoned-mutex-exception? (mutex-lock! m)) (eq? (mutex-state m) (current-thread)))
       => '(#t #t))
(mutex-unlock! m)
(check (let ((owner (started (mutex-lock! m) (thread-sleep! 1000))))
         (started (thread-terminate! owner))
         (thread-yield!)
         (raises? abandoned-mutex-exception? (mutex-lock! m)))
       => #t)
(mutex-unlock! m)
;; A loop that polls lets the others run.
(check (begin (mutex-lock! m #f #f) (started (mutex-unlock! m)) (do () ((mutex-lock! m 0) (mutex-unlock! m)))) => #t)

;;; Condition variables

(define v (make-condition-variable 'v))
(condition-variable-specific-set! v 6)
(check (list (condition-variable? v) (condition-variable-name v) (condition-variable-specific v)) => '(#t v 6))
(check (trail (for-each (lambda (n) (started (mutex-lock! m) (mutex-unlock! m v) (note n))) '(1 2 3))
              (thread-yield!)
              (condition-variable-signal! v)
              (thread-yield!)
              (note 'all)
              (condition-variable-broadcast! v)
              (thread-yield!))
       => '(1 all 2 3))
(check (list (mutex-lock! m) (mutex-unlock! m v 0.001) (mutex-state m)) => '(#t #f not-abandoned))

;;; Time

(check (list (time? (current-time)) (time? 1) (time->seconds (seconds->time 10))) => '(#t #f 10))
(check (let ((then (+ (time->seconds (current-time)) 0.02)))
         (thread-sleep! (seconds->time then))
         (> (time->seconds (current-time)) (- then 0.005)))
       => #t)

;;; Threads are fibers

(check (let ((c (make-channel)))
         (spawn-fiber (lambda () (mutex-lock! m) (put-message c (current-thread))))
         (thread-join! (thread-join! (started (get-message c))))
         (mutex-state m))
       => 'abandoned)

(check-refused (make-thread 1) (thread-start! sleeper) (thread-join! (current-thread)) (thread-join! sleeper 'x)
               (thread-sleep! #f) (mutex-lock! 1) (mutex-lock! m #f 1) (mutex-unlock! m 1) (seconds->time 'x)
               (condition-variable-signal! m) (uncaught-exception-reason 1))
(check-report)
