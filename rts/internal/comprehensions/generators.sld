;; The generators of SRFI 42. Each is a macro that takes a continuation (macro operand ...) first, and adds to it a loop:
;;
;;   (outer-bindings outer-commands loop-bindings enter? inner-bindings inner-commands guards repeat? steps)
;;
;; That is the decorated `:do` of the SRFI, with `guards` for `:while`: tests that come just before the body.
(define-library (schwa internal comprehensions generators)
  (import (scheme base) (only (scheme read) read) (schwa primitives) (only (schwa internal core) define-inline)
          (schwa internal checks) (schwa internal signatures))
  (export run-loop :do :let :parallel :while :until :list :string :vector :integers :range :real-range :char-range :port
          :dispatched :generator-proc)
  (begin
    (define-syntax run-loop
      (syntax-rules ()
        ((_ body (outer (prepare ...) variables enter? inner (command ...) (guard ...) repeat? steps))
         (let outer
             prepare ...
             (let loop variables
               (when enter?
                 (let inner
                     command ...
                     (when (and guard ...)
                       body
                       (when repeat? (loop . steps))))))))))

    (define-syntax give
      (syntax-rules ()
        ((_ (macro operand ...) . loop) (macro operand ... loop))))

    (define-syntax :do
      (syntax-rules (let)
        ((_ k variables enter? steps) (give k () () variables enter? () () () #t steps))
        ((_ k (let outer prepare ...) variables enter? (let inner command ...) repeat? steps)
         (give k outer (prepare ...) variables enter? inner (command ...) () repeat? steps))))

    ;;; Generators made of others

    (define-syntax :parallel
      (syntax-rules ()
        ((_ k) (give k () () () #t () () () #t ()))
        ((_ k (generator . operands) . more) (generator (beside k more) . operands))))

    (define-syntax beside
      (syntax-rules ()
        ((_ k more loop) (:parallel (merge k loop) . more))))

    (define-syntax merge
      (syntax-rules ()
        ((_ k ((a ...) (b ...) (c ...) enter? (d ...) (e ...) (f ...) repeat? (g ...))
            (outer prepare variables enter-too? inner commands guards repeat-too? steps))
         (give k (a ... . outer) (b ... . prepare) (c ... . variables) (and enter? enter-too?) (d ... . inner) (e ... . commands)
               (f ... . guards) (and repeat? repeat-too?) (g ... . steps)))))

    (define-syntax :while
      (syntax-rules ()
        ((_ k (generator . operands) test) (generator (merge-after k (() () () #t () () (test) #t ())) . operands))))

    (define-syntax :until
      (syntax-rules ()
        ((_ k (generator . operands) test) (generator (merge-after k (() () () #t () () () (not test) ())) . operands))))

    (define-syntax merge-after
      (syntax-rules ()
        ((_ k later loop) (merge k loop later))))

    ;;; Typed generators

    ;; Defines a generator by rules (operands expansion) for what follows its variable. It may also have an index.
    (define-syntax define-generator
      (syntax-rules ()
        ((_ (name k x) (operands expansion) ...)
         (define-syntax name
           (syntax-rules (index)
             ((_ k x (index i) . more) (name (merge-after k (() () ((i 0)) #t () () () #t ((+ i 1)))) x . more))
             ((_ k x . operands) expansion) ...)))))

    (define-generator (:let k x) ((value) (give k ((x value)) () () #t () () () #f ())))
    (define-generator (:integers k x) (() (:do k ((x 0)) #t ((+ x 1)))))

    (define-generator (:list k x)
      ((items) (:do k (let ()) ((rest items)) (not (null? rest)) (let ((x (car rest)))) #t ((cdr rest))))
      ((first . more) (:list k x (append first . more))))

    (define-syntax each-element
      (syntax-rules ()
        ((_ k x sequence size ref) (:do k (let ((s sequence))) ((n 0)) (< n (size s)) (let ((x (ref s n)))) #t ((+ n 1))))))

    (define-generator (:string k x)
      ((text) (each-element k x text string-length string-ref))
      ((first . more) (:string k x (string-append first . more))))

    (define-generator (:vector k x)
      ((items) (each-element k x items vector-length vector-ref))
      ((first . more) (:vector k x (vector-append first . more))))

    (define-inline (check-integer-range start stop step)
      (an-integer ':range start)
      (an-integer ':range stop)
      (check (and (exact-integer? step) (not (= step 0))) ':range "an exact step that is not zero" step))

    (define-generator (:range k x)
      ((stop) (:range k x 0 stop 1))
      ((start stop) (:range k x start stop 1))
      ((start stop step)
       (:do k (let ((from start) (to stop) (by step)) (check-integer-range from to by))
            ((x from)) (if (> by 0) (< x to) (> x to)) (let ()) #t ((+ x by)))))

    (define (real-steps start stop step)
      (for-each (lambda (x) (check (real? x) ':real-range "a real number" x)) (list start stop step))
      (check (not (zero? step)) ':real-range "a step that is not zero" step)
      (/ (- stop start) step))

    (define-generator (:real-range k x)
      ((stop) (:real-range k x 0 stop 1))
      ((start stop) (:real-range k x start stop 1))
      ((start stop step)
       (:do k (let ((from start) (to stop) (by step) (count #f))
                (set! count (real-steps from to by))
                (unless (and (exact? to) (exact? by)) (set! from (inexact from))))
            ((n 0)) (< n count) (let ((x (+ from (* n by))))) #t ((+ n 1)))))

    (define (next-code code) (if (= code #xD7FF) #xE000 (+ code 1)))

    (define-generator (:char-range k x)
      ((first last)
       (:do k (let ((from (char->integer first)) (to (char->integer last))))
            ((code from)) (<= code to) (let ((x (integer->char code)))) #t ((next-code code)))))

    (define-generator (:port k x)
      ((port) (:port k x port read))
      ((port reader)
       (:do k (let ((p port) (next reader))) ((item (next p))) (not (eof-object? item)) (let ((x item))) #t ((next p)))))

    ;;; Generator procedures. One gives back its argument when it has no more values.

    (define (dispatched dispatch arguments)
      (let ((next (dispatch arguments)))
        (unless (procedure? next) (%fail ': "no generator takes the arguments" arguments))
        next))

    (define-generator (:dispatched k x)
      ((dispatch first . more)
       (:do k (let ((next (dispatched dispatch (list first . more))) (end (list #f))))
            ((item (next end))) (not (eq? item end)) (let ((x item))) #t ((next end)))))

    (define-syntax :generator-proc
      (syntax-rules ()
        ((_ (generator . operands)) (generator (as-procedure x) x . operands))))

    (define-syntax as-procedure
      (syntax-rules ()
        ((_ x (outer (prepare ...) ((variable init) ...) enter? inner (command ...) (guard ...) repeat? steps))
         (let outer
             prepare ...
             (letrec ((resume (lambda (end) (turn end init ...)))
                      (finish (lambda (end) (set! resume values) end))
                      (turn (lambda (end variable ...)
                              (if enter?
                                  (let inner
                                      command ...
                                      (set! resume (lambda (end) (if repeat? (turn end . steps) (finish end))))
                                      (if (and guard ...) x (finish end)))
                                  (finish end)))))
               (lambda (end) (resume end)))))))))
