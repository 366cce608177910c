;; Renaming, syntactic closures and define-macro, mixed with each other and with syntax-rules.
(import (scheme base) (scheme cxr) (schwa syntax) (lib check))

(define-syntax er-or
  (er-macro-transformer
   (lambda (form r compare)
     (if (null? (cdr form))
         #f
         `(,(r 'let) ((,(r 't) ,(cadr form))) (,(r 'if) ,(r 't) ,(r 't) (,(r 'er-or) ,@(cddr form))))))))
(define-syntax ir-or
  (ir-macro-transformer
   (lambda (form inject compare)
     (if (null? (cdr form)) #f `(let ((t ,(cadr form))) (if t t (ir-or ,@(cddr form))))))))
(define-syntax sc-or
  (sc-macro-transformer
   (lambda (form use)
     (let ((parts (map (lambda (x) (make-syntactic-closure use '() x)) (cdr form))))
       (if (null? parts) #f `(let ((t ,(car parts))) (if t t (sc-or ,@(cdr parts)))))))))
(define-syntax rsc-or
  (rsc-macro-transformer
   (lambda (form definition)
     (define (close x) (make-syntactic-closure definition '() x))
     (if (null? (cdr form))
         #f
         `(,(close 'let) ((,(close 't) ,(cadr form))) (,(close 'if) ,(close 't) ,(close 't) (,(close 'rsc-or) ,@(cddr form))))))))

(define-syntax check-hygiene
  (syntax-rules ()
    ((_ or ...)
     (begin (begin (check (let ((t 5) (if list) (let 0)) (or #f t)) => 5)
                   (check (let-syntax ((m (syntax-rules () ((_ e) (let ((t #f)) (or t e t)))))) (let ((t 7)) (m t))) => 7))
            ...))))
(check-hygiene er-or ir-or sc-or rsc-or)
(check (let ((t 'mine)) (er-or #f (ir-or #f (sc-or #f (rsc-or #f t))))) => 'mine)

;;; Names that are meant to be seen
(define-syntax ir-if-it
  (ir-macro-transformer
   (lambda (form inject compare) `(let ((,(inject 'it) ,(cadr form))) (if ,(inject 'it) ,@(cddr form))))))
(define-syntax sc-loop
  (sc-macro-transformer
   (lambda (form use)
     `(call/cc (lambda (exit) (let again () ,(make-syntactic-closure use '(exit) (cadr form)) (again)))))))
(check (ir-if-it (assq 'b '((b . 2))) (cdr it) 'no) => 2)
(check (let ((n 0) (again 3)) (sc-loop (if (= n again) (exit (* n n)) (set! n (+ n 1))))) => 9)

;;; Comparing
(define-syntax er-kind
  (er-macro-transformer
   (lambda (form rename compare)
     (let ((x (cadr form)))
       `(,(rename 'quote) ,(list (symbol? x) (identifier? x) (compare x (rename 'else)) (eq? (rename 'a) (rename 'a))))))))
(define-syntax ir-else?
  (ir-macro-transformer (lambda (form inject compare) (compare (cadr form) 'else))))
(define-syntax gives-else (syntax-rules () ((_ m) (m else))))
(check (list (er-kind else) (er-kind 1) (let ((else 1)) (list (er-kind else) (gives-else er-kind))))
       => '((#t #t #t #t) (#f #f #f #t) ((#t #t #f #t) (#t #t #t #t))))
(check (let ((else 1)) (list (ir-else? else) (gives-else ir-else?))) => '(#f #t))

;;; define-macro
(define-macro (swap! a b)
  (let ((t (gensym))) `(let ((,t ,a)) (set! ,a ,b) (set! ,b ,t))))
(define-macro name-of (lambda (x) (symbol->string x)))
(define-macro (define-prefixed name value)
  `(define ,(string->symbol (string-append "my-" (symbol->string name))) ,value))
(define-macro (define-constant-macro name value) `(define-macro (,name) ,value))
(define-macro (as-list! . form) (let ((call (car form))) (set-car! call (quote list)) call))
(define-macro (nothing) (if #f #f))
(define-syntax rotate! (syntax-rules () ((_ a b) (let ((t 0)) (swap! t a) (swap! t b) (swap! t a)))))
(define-syntax name-through (syntax-rules () ((_ x) (name-of x))))
(define-prefixed x 1)
(define-constant-macro answer 42)
(check (let ((t 1) (u 2)) (rotate! t u) (list t u)) => '(2 1))
(check (list (name-of a) (name-through b) my-x (answer) (as-list! (+ 1 2)) (nothing)) => (list "a" "b" 1 42 '(1 2) (if #f #f)))
(check (let () (define-macro (local) ''here) (define-prefixed y (local)) my-y) => 'here)
(define-macro (same x) x)
(check (let ((c (same '#0=(a b . #0#)))) (eq? c (cddr c))) => #t)

;; An alias can be kept for a later use.
(define-syntax kept-list
  (er-macro-transformer
   (let ((kept #f))
     (lambda (form rename compare)
       (unless kept (set! kept (rename 'list)))
       (cons kept (cdr form))))))
(check (let ((list vector)) (cons (kept-list 1) (kept-list 2))) => '((1) 2))

;; A generated name is itself in the code of a macro that another defines.
(define-macro (define-constant name value)
  (let ((hidden (gensym)))
    `(begin (define ,hidden ,value) (define-macro (,name) ',hidden))))
(define-constant answer 42)
(check (answer) => 42)

(check-report)
