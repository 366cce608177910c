;; The compiler as a keeper of syntax objects. It knows each by a number, its *handle*, and a context is a pair of
;; that and an identifier's marks. src/evaluator/handles.ts says what crosses for each kind of object.
(define-library (schwa internal evaluator syntax-objects)
  (export receive-message send-message ask send-output handle-of live-handles)
  (import (schwa primitives) (scheme base) (only (schwa internal control) raise-error)
          (schwa internal eval cycles)
          (schwa internal evaluator wire) (schwa internal macros objects))
  (begin
    ;; A weak box for each context, so that the compiler can forget the handles that nothing refers to.
    (define boxes '())

    (define (new-context handle marks)
      (let ((context (cons handle marks)))
        (set! boxes (cons (%make-weak-box context) boxes))
        context))

    (define (live-handles)
      (%collect)
      (do ((rest boxes (cdr rest)) (live '() (if (%weak-box-ref (car rest)) (cons (car rest) live) live)))
          ((null? rest)
           (set! boxes live)
           (map (lambda (box) (let ((context (%weak-box-ref box))) (and context (car context)))) live))))

    (define (syntax-of value)
      (cond ((%fixnum? value) (hold unopened (new-context value #f) keeper))
            (else (let ((content (cadr value)) (context (new-context (car value) (cddr value))))
                    (if (or (pair? content) (vector? content))
                        (enclose content context keeper)
                        (hold content context keeper))))))

    (define (receive-message) (receive syntax-of))

    (define (own? x) (and (syntax-object? x) (eq? (syntax-keeper x) keeper)))

    (define (describe x)
      (cond ((not (syntax-object? x)) (strip-wraps x values))
            ((and (own? x) (held? x)) (car (syntax-context x)))
            (else (cons (and (own? x) (car (syntax-context x))) (syntax-content x)))))

    (define (send-message . parts) (send parts describe (lambda (x) #f)))

    (define (ask . parts) (apply send-message parts) (receive-message))

    ;; Each pair of a list is an object, with the handle that comes before its element in the answer.
    (define (open context)
      (let chain ((answer (ask 'open (car context))))
        (cond ((vector? answer) answer)
              ((null? (cddr answer)) (cons (car answer) (cadr answer)))
              (else (cons (car answer) (hold (chain (cddr answer)) (new-context (cadr answer) #f) keeper))))))

    (define (marks-of id) (and (own? id) (cdr (syntax-context id))))

    (define keeper
      (make-keeper open
                   (lambda (a b) (eq? (marks-of a) (marks-of b)))
                   (lambda (a b) (ask 'same-meaning? a b))
                   (lambda (x) (ask 'place (car (syntax-context x))))))

    ;; The handle of the first piece of some syntax that has a place, or #f.
    (define (handle-of x)
      (call/cc (lambda (return)
                 (copy-syntax x own? (lambda (x) (when (own? x) (return (car (syntax-context x))))) (lambda (copy x) #f))
                 #f)))

    ;; Sends what a transformer gave, which must be code of at most `most` pairs.
    (define (send-output output most)
      (define (refuse message . irritants) (raise-error 'output #f message irritants))
      (define (leaf x)
        (cond ((or (syntax-identifier? x) (and (own? x) (held? x))) x)
              ((symbol? x) (refuse "has a symbol where an identifier is needed:" x))
              (else (unwrap x))))
      (let* ((tree (copy-syntax output
                                (lambda (x)
                                  (set! most (%fx- most 1))
                                  (when (%fx< most 0) (refuse "is too large"))
                                  (and (own? x) (held? x)))
                                leaf
                                (lambda (copy x) #f)))
             (cycles (cycles-of tree)))
        (send (list 'output tree) describe (lambda (x) (cycle-start? cycles x)))))))
