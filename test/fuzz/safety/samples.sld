;; A value of every kind, and at every boundary. Each is made afresh for each call, which may mutate it.
(define-library (samples)
  (import (scheme base) (only (srfi 18) current-thread) (rnrs records procedural)
          (only (rnrs io ports) make-custom-binary-input/output-port make-transcoder transcoded-port utf-16-codec
                get-u8 put-u8))
  (export basic-samples sample sample-label sample-make sample-danger begin-call! take-continuation!)
  (begin
    (define-record-type <sample>
      (sample label make danger)
      #f
      (label sample-label)
      (make sample-make)
      (danger sample-danger))               ; #f, `large` as a count, or `endless` as a list or a generator

    (define-record-type thing (make-thing field) #f (field thing-field))

    (define arguments '())
    (define calls-left 0)
    (define continuation #f)

    (define (begin-call! given)
      (set! arguments given)
      (set! calls-left 50)
      (set! continuation #f))

    ;; One that a spawned fiber captured would end the explorer's own.
    (define explorer (current-thread))

    (define (keep-continuation! k)
      (when (eq? (current-thread) explorer) (set! continuation (or continuation k))))

    (define (take-continuation!)
      (let ((k continuation)) (set! continuation #f) k))

    ;; It raises after a while, so that what is asked to go on forever doesn't.
    (define-syntax callback
      (syntax-rules ()
        ((_ formals result)
         (lambda formals
           (set! calls-left (- calls-left 1))
           (if (< calls-left 0) (raise 'enough) result)))))

    (define (circular . items) (set-cdr! (list-tail items (- (length items) 1)) items) items)
    (define (closed port) (close-port port) port)

    ;; Breaks what the procedure under test may have checked before it called this.
    (define (sabotage!)
      (for-each (lambda (x)
                  (cond ((and (pair? x) (pair? (cdr x))) (set-car! (cdr x) 7) (set-cdr! (cdr x) 7))
                        ((vector? x) (vector-fill! x 7))
                        ((port? x) (close-port x))))
                arguments))

    (define child (make-record-type-descriptor 'child thing #f #f #f '#((mutable a) (immutable b))))

    ;; Its procedures use the port itself, in the other direction, in the middle of an operation.
    (define (meddling-port)
      (define busy? #f)
      (define (meddle use)
        (callback (bytes start count)
                  (begin (unless busy? (set! busy? #t) (use port) (set! busy? #f))
                         (min count 3))))
      (define port
        (make-custom-binary-input/output-port "meddling" (meddle (lambda (port) (put-u8 port 1))) (meddle get-u8)
                                              (lambda () 5) (lambda (position) (sabotage!)) #f))
      port)

    (define-syntax samples
      (syntax-rules ()
        ((_ danger expression ...) (list (sample 'expression (lambda () expression) 'danger) ...))))

    ;; Every sequence that is not empty has three elements, but for one that holds the widest numbers.
    (define basic-samples
      (append
       (samples #f
         -1 0 1 2 3 4 256 -1073741824 -4294967296 1.0 -2.5 +nan.0 1/2 1+2i
         #t #f '() (eof-object) (if #f #f) (values 1 2) 'name #\a #\x10FFFF
         (string) (string #\a #\λ #\space) (string #\~ #\a #\1)
         (vector) (vector 3 1 2) (vector #\a (list 1) 'c) (bytevector) (bytevector 97 206 255)
         (cons 1 2) (list 3 1 2) (list #\a #\b #\c) (list (string #\a) (string) (string #\b))
         (list (list 1 2) (list 'a 3) (list 2 4)) (list (vector 1) (cons 1 2) 'c) (cons 1 (cons 2 (cons 3 4)))
         (make-thing 1) (guard (e (#t e)) (error "sample" 1))
         (open-input-string "a (b") (open-input-bytevector (bytevector 1 2 3)) (open-output-string)
         (open-output-bytevector) (closed (open-input-string "a")) (closed (open-output-string))
         (callback all #t) (callback all #f) (callback all -1) (callback all #\a) (callback all (eof-object))
         (callback (x . rest) x) (callback all all) (callback all (apply values 1 all))
         (callback (a b) (< a b)) (callback all (begin (sabotage!) #t)) (callback all (begin (sabotage!) #f))
         (callback all (call/cc (lambda (k) (keep-continuation! k) 1)))
         'big (make-bytevector 16 216) child (meddling-port)
         (transcoded-port (meddling-port) (make-transcoder (utf-16-codec) 'crlf 'raise)))
       (samples endless (circular 1 2 3) (circular (list 1 2) (list 3 4)) (make-parameter 1))
       (samples large 1073741823 1073741824 4294967297 (expt 2 64) +inf.0)))))
