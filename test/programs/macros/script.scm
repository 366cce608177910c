;; Without import, a transformer sees the top level as a REPL would have it by then.
(define (show . xs) (for-each (lambda (x) (write x) (display " ")) xs) (newline))

(define table '())
(define (register! key value) (set! table (cons (cons key value) table)))
(register! 'a 1)
(show 'printed-once table)
(define-macro (lookup key) (helper key))
(define (helper key) (cdr (assq key table)))
(register! 'b 2)
(show (lookup a) (lookup b))

;; A procedure above a macro use still sees what is defined below it.
(define (early) (list (later) (square 3)))
(define-macro (define-twice name value) `(define ,name (* 2 ,(scale value))))
(define factor 10)
(define (scale n) (* n factor))
(define-twice twenty 1)
(set! factor 100)
(define-twice two-hundred 1)
(define (later) 'later)
(define (square x) 'own-square)
(show twenty two-hundred (early))

(define names (vector 'first))
(vector-set! names 0 'second)
(define-syntax name (lambda (form) #`'#,(datum->syntax #'here (vector-ref names 0))))
(show name)

;; The script's own definitions of the names of (schwa syntax) win everywhere.
(define (uses-own) (list (with-syntax 1 2) (identifier? 3)))
(define (with-syntax a b) (+ a b))
(define (identifier? x) 'own)
(show (uses-own))
