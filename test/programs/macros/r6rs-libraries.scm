#!r6rs
;; R6RS's libraries and import sets, with properties and modules, in both expanders.
(library (local empty) (export) (import))

(import (rnrs (6)) (local empty) (lib check) (only (srfi :1 lists) iota) (prefix (srfi :111) b:) (lib shapes)
        (for (library (lib versioned ((>= 1) (and (<= 5) (not 3))))) (meta 0))
        (only (schwa syntax) module import define-property make-compile-time-value))

(check (list outer other system (iota 2) (b:unbox (b:box 1))) => '(1000 1000 schwa (0 1) 1))

;;; Properties
(define triangle 'triangle)
(define-property triangle sides 3)
(check (list (sides-of square) (sides-of triangle) (sides-of car)) => '(4 3 #f))
(check (list (let () (define-property square sides 5) (sides-of square)) (sides-of square) (let ((square 0)) (sides-of square)))
       => '(5 4 #f))

(define-syntax value-of (lambda (form) (syntax-case form () ((_ name) (lambda (lookup) (lookup #'name))))))
(check (list (value-of sides) (value-of car)) => '("the key" #f))

;;; Objects in a macro's output
(define-syntax with-constant
  (lambda (form)
    (syntax-case form ()
      ((_ name n body) #`(let-syntax ((name '#,(lambda (use) (* 2 (syntax->datum #'n))))) body)))))
(check (with-constant twice 21 twice) => 42)

(define-shape-type make-polygon shape?)
(check (list (shape? (make-polygon 'hexagon 6)) (shape? 6)) => '(#t #f))

;;; Modules
(define count 'outer)
(module (next! (peek count))
  (define count 0)
  (define (next!) (set! count (+ count step)) count)
  (define-syntax peek (identifier-syntax count))
  (module (step) (define step 2))
  (next!))
(check (let ((n (next!))) (list n peek count)) => '(4 4 outer))

(check (let ((x 'outer))
         (module m (x y) (define x 1) (define-record-type y (fields z)))
         (list x (let () (import m) (list x (record-type-name (record-type-descriptor y))))))
       => '(outer (1 y)))

(check (let ()
         (module m (a b c) (define a 1) (define b 2) (define c 3))
         (import (prefix (only m a) m:) (rename (except m a) (b d)))
         (list m:a d c))
       => '(1 2 3))

;; An export keeps its history, whoever names the module.
(define-syntax through-module
  (syntax-rules ()
    ((_ name seen) (begin (module name (hidden) (define hidden 'macros)) (import name) (define seen hidden)))))
(define-syntax in-module
  (syntax-rules () ((_ x) (begin (module private (x) (define x 'users)) (import private)))))
(check (let ((hidden 'outer)) (through-module m seen) (in-module own) (list hidden seen own)) => '(outer macros users))

(define-syntax property-of (lambda (form) (syntax-case form () ((_ id key) (lambda (lookup) (lookup #'id #'key))))))
(check (let () (module (x) (define x 1) (define-property x count "kept")) (property-of x count)) => "kept")

;; A protocol of #f is the default one.
(define-record-type base (fields a) (protocol (car '(#f))))
(define-record-type literal (parent base) (fields b) (protocol #f))
(define-record-type computed (parent literal) (fields c) (protocol (or)))
(check (let ((r (make-computed 1 2 3))) (list (base-a r) (literal-b r) (computed-c r))) => (list 1 2 3))

(check-report)
