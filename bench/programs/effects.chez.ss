;; Prompts on Chez's one-shot continuations, for aborts with one value. `prompts` lists a tag and a continuation
;; for each, and a continuation takes a thunk. A captured one may be resumed once, in tail position of a prompt.
(define prompts '())

(define (make-prompt-tag name) (list name))

(define (call-with-prompt tag thunk handler)
  ((call/1cc (lambda (outside)
               (set! prompts (cons (vector tag outside handler) prompts))
               (let* ((value (thunk)) (prompt (car prompts)))
                 (set! prompts (cdr prompts))
                 ((vector-ref prompt 1) (lambda () value)))))))

(define (abort-to-prompt tag value)
  (call/1cc (lambda (inside)
              (let search ((rest prompts) (passed '()))
                (let ((prompt (car rest)))
                  (define (resume value)
                    (set! prompts (fold-left (lambda (all each) (cons each all)) prompts passed))
                    (inside value))
                  (cond ((eq? (vector-ref prompt 0) tag)
                         (set! prompts (cdr rest))
                         ((vector-ref prompt 1) (lambda () ((vector-ref prompt 2) resume value))))
                        (else (search (cdr rest) (cons prompt passed)))))))))
