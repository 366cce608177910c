;; The readers of SRFI 180.
(define-library (schwa internal json reading)
  (import (scheme base) (schwa primitives) (schwa internal checks) (schwa internal signatures)
          (only (schwa internal core) define-inline) (only (schwa internal lists walks) reverse-unchecked)
          (schwa internal json errors)
          (schwa internal json tokens) (schwa internal json events))
  (export json-nesting-depth-limit json-number-of-character-limit json-read json-lines-read json-sequence-read
          json-generator json-fold)
  (begin
    (define json-nesting-depth-limit (make-parameter +inf.0))
    (define json-number-of-character-limit (make-parameter +inf.0))

    ;; A fixnum, or #f for no limit.
    (define (limit-in who parameter)
      (let ((limit (parameter)))
        (check (and (real? limit) (>= limit 0)) who "a count as a limit" limit)
        (cond ((%fixnum? limit) limit) ((< limit 1e9) (exact (floor limit))) (else #f))))

    ;; Gives the depth that the text may have.
    (define (begin-limited-text! who lexer)
      (begin-text! lexer (limit-in who json-number-of-character-limit))
      (limit-in who json-nesting-depth-limit))

    (define (deeper lexer room)
      (when (eq? room 0) (refuse-here lexer "the text is nested deeper than json-nesting-depth-limit"))
      (and room (%fx- room 1)))

    ;;; Whole values

    (define-inline (skipped? lexer char) (and (%fx= (next-byte lexer) (%char->fixnum char)) (begin (skip-byte! lexer) #t)))

    (define (refuse-next lexer expected) (refuse-token lexer (next-token! lexer) expected))

    (define (value-from lexer token room)
      (cond ((eq? token #\{) (let ((room (deeper lexer room))) (if (skipped? lexer #\}) '() (read-members lexer room '()))))
            ((eq? token #\[) (let ((room (deeper lexer room))) (if (skipped? lexer #\]) (vector) (read-items lexer room '() 1))))
            ((or (char? token) (eof-object? token)) (refuse-token lexer token "a value"))
            (else token)))

    (define (read-items lexer room earlier count)
      (let ((items (cons (value-from lexer (next-token! lexer) room) earlier)))
        (cond ((skipped? lexer #\,) (read-items lexer room items (%fx+ count 1)))
              ((skipped? lexer #\])
               (let ((result (allocate 'json-read (%make-vector count #f))))
                 (do ((i (%fx- count 1) (%fx- i 1)) (rest items (%cdr rest))) ((%fx< i 0) result)
                   (%vector-set! result i (%car rest)))))
              (else (refuse-next lexer "`,` or `]`")))))

    (define (read-members lexer room earlier)
      (let ((key (if (%fx= (next-byte lexer) (%char->fixnum #\")) (read-key! lexer) (refuse-next lexer "a string as a key"))))
        (unless (skipped? lexer #\:) (refuse-next lexer "`:`"))
        (let ((members (cons (cons key (value-from lexer (next-token! lexer) room)) earlier)))
          (cond ((skipped? lexer #\,) (read-members lexer room members))
                ((skipped? lexer #\}) (reverse-unchecked members))
                (else (refuse-next lexer "`,` or `}`"))))))

    (define (read-text who lexer)
      (let* ((room (begin-limited-text! who lexer))
             (token (next-token! lexer))
             (value (if (eof-object? token) token (value-from lexer token room))))
        (end-text! lexer)
        value))

    (define-optional (json-read #((source (current-input-port)))) (read-text 'json-read (make-lexer 'json-read source)))

    (define-optional (json-lines-read #((source (current-input-port))))
      (let ((lexer (make-lexer 'json-lines-read source))) (lambda () (read-text 'json-lines-read lexer))))

    ;; As RFC 7464 advises, a text with a mistake is passed over, up to the next record separator.
    (define-optional (json-sequence-read #((source (current-input-port))))
      (define lexer (make-lexer 'json-sequence-read source))
      (define (next)
        (begin-text! lexer #f)
        (if (skipped? lexer #\x1E)
            (next)
            (guard (condition ((json-error? condition) (skip-record) (next)))
              (read-text 'json-sequence-read lexer))))
      (define (skip-record)
        (begin-text! lexer #f)
        (unless (memv (next-byte lexer) '(-1 #x1E)) (skip-byte! lexer) (skip-record)))
      next)

    ;;; Events

    (define (event-of token)
      (case token ((#\[) 'array-start) ((#\]) 'array-end) ((#\{) 'object-start) ((#\}) 'object-end) (else token)))

    (define (events who source)
      (define lexer (make-lexer who source))
      (define room (begin-limited-text! who lexer))
      (define state '())
      (define done? #f)
      (define (next-event)
        (let ((token (next-token! lexer)) (separator (separator-before state)) (closer (closer-of state)))
          (cond ((and closer (eq? (event-of token) closer)) closer)
                ((not separator) (if (and (null? state) (eof-object? token)) token (inner-event token)))
                ((eq? token separator) (inner-event (next-token! lexer)))
                (else (refuse-token lexer token
                                    (case closer ((array-end) "`,` or `]`") ((object-end) "`,` or `}`") (else "`:`")))))))
      (define (inner-event token)
        (if (or (memq token '(#\] #\} #\, #\:)) (eof-object? token) (not (after-event state (event-of token))))
            (refuse-token lexer token (expected-in state))
            (event-of token)))
      (lambda ()
        (if done?
            (eof-object)
            (let ((event (next-event)))
              (case event
                ((array-start object-start) (set! room (deeper lexer room)))
                ((array-end object-end) (set! room (and room (+ room 1)))))
              (set! state (after-event state event))
              (when (null? state) (set! done? #t) (end-text! lexer))
              event))))

    (define-optional (json-generator #((source (current-input-port)))) (events 'json-generator source))

    (define-checked (json-fold (add a-procedure) (array-start a-procedure) (array-end a-procedure) (object-start a-procedure)
                               (object-end a-procedure) seed #((source (current-input-port))))
      (let ((next (events 'json-fold source)))
        (let loop ((seed seed) (outer '()))
          (let ((event (next)))
            (case event
              ((array-start) (loop (array-start seed) (cons seed outer)))
              ((object-start) (loop (object-start seed) (cons seed outer)))
              ((array-end) (loop (add (array-end seed) (car outer)) (cdr outer)))
              ((object-end) (loop (add (object-end seed) (car outer)) (cdr outer)))
              (else (if (eof-object? event) seed (loop (add event seed) outer))))))))))
