;; R6RS libraries, chapter 12, in the compiler's expander and in that of eval alike.
(import (scheme base) (scheme char) (scheme lazy) (scheme read) (scheme write) (srfi 1) (srfi 69) (schwa syntax)
        (lib check) (lib names))

(define-syntax at-compile-time
  (syntax-rules ()
    ((_ expression)
     (let-syntax ((m (lambda (form) #`'#,(datum->syntax #'here expression)))) (m)))))

;; Each expression gives the same in a transformer as at run time.
(define-syntax check-both
  (syntax-rules (=>)
    ((_ expression => expected)
     (begin (check expression => 'expected) (check (at-compile-time expression) => 'expected)))))

;;; Patterns and templates
(check-both (syntax-case '(1 2 3 4) () ((a b ... c) (syntax->datum #'(c b ... a)))) => (4 2 3 1))
(check-both (syntax-case #'(1 2 . 3) () ((a ... . b) (syntax->datum #'(b a ...)))) => (3 1 2))
(check-both (syntax-case #'#(a (b c)) () (#(x (y ...)) (syntax->datum #'#((x y) ...)))) => #((a b) (a c)))
(check-both (syntax-case #'((1 2) (3) ()) () (((x ...) ...) (syntax->datum #'(x ... ...)))) => (1 2 3))
(check-both (syntax-case #'((a 1 2) (b 3)) () (((k v ...) ...) (syntax->datum #'((k v) ... ...)))) => ((a 1) (a 2) (b 3)))
(check-both (syntax-case #'("s" #\c 1.5 #t) () (("s" #\c 1.5 #f) 'no) (("s" #\c 1.5 #t) 'yes)) => yes)
(check-both (syntax-case #'(else 1) (=> else) ((=> _) 'arrow) ((else _) 'else) (_ 'other)) => else)
(check-both (syntax-case #'(1 2) () ((a b) (> (syntax->datum #'a) 1) 'big) ((a b) 'small)) => small)
(check-both (map syntax->datum (with-syntax (((a ...) '(1 2)) (b 3)) #'(a ... b))) => (1 2 3))
(check-both (list (pair? #'(a b)) (null? #'()) (symbol? #'a) (identifier? #'a) (identifier? #'(a))) => (#f #t #f #t #f))
(check (syntax->datum (with-syntax ((a 1)) #'(a (... ...) (... (a ...))))) => '(1 ... (1 ...)))

;;; quasisyntax
(check-both (syntax->datum #`(a #,(+ 1 2) #,@(list 4 5) . #,(- 1))) => (a 3 4 5 . -1))
(check-both (syntax->datum #`#(#,@#'(a b) (unsyntax 1 2) (unsyntax-splicing '(3) '() '(4)))) => #(a b 1 2 3 4))
(check-both (syntax->datum #`(1 #`(2 #,(3 #,(+ 2 2))))) => (1 (quasisyntax (2 (unsyntax (3 4))))))
(check-both (syntax->datum (with-syntax (((x ...) '(1 2))) #`((x #,@'(8 9) #,0) ...))) => ((1 8 9 0) (2 8 9 0)))

;;; Identifiers
(check-both (list (bound-identifier=? #'a #'a) (bound-identifier=? #'a #'b) (free-identifier=? #'car #'car)) => (#t #f #t))
(check-both (let ((a #'x)) (let ((y 1)) (bound-identifier=? a #'x))) => #t)
(check-both (let ((made (datum->syntax #'here 'car))) (list (free-identifier=? made #'car) (bound-identifier=? made #'car)))
            => (#t #t))
(check-both (apply bound-identifier=? (generate-temporaries #'(a a))) => #f)
(check-both (let ((g (gensym))) (list (symbol? g) (eq? g (string->symbol (symbol->string g))))) => (#t #f))
(check (let ((outer #'car)) (let ((car 1)) (free-identifier=? outer #'car))) => #f)
(check (let ((port (open-output-string))) (write #'(a "b") port) (get-output-string port)) => "#<syntax (a \"b\")>")
(check-refused (bound-identifier=? 'a #'a) (free-identifier=? #'a 1) (datum->syntax '(a) 1) (generate-temporaries 3)
               (make-variable-transformer 1) (er-macro-transformer 1) (make-syntactic-closure 1 '() 2))
(check (guard (e (#t (error-object-message e))) (syntax-violation #f "is bad" #'(form 1))) => "form: is bad")
(check-error (syntax-case 1 () ((a) 2)))
(check-error (with-syntax (((a ...) '(1 2)) ((b ...) '(1))) #'((a b) ...)))

;;; The whole language
(check-both (let ((table (make-hash-table))) (hash-table-set! table "k" (expt 7 30)) (hash-table-ref table "k"))
            => 22539340290692258087863249)
(check-both (let () (define-record-type p (make-p x) p? (x p-x set-p-x!))
              (define-values (a . b) (values 1 2))
              (let ((r (make-p a))) (set-p-x! r (cons (p-x r) b)) `(,(p? r) ,@(p-x r) #(,a))))
            => (#t 1 2 #(1)))
(check-both (call/cc (lambda (k) (dynamic-wind list (lambda () (k (fold + 0 (iota 5)))) list))) => 10)
(check-both (guard (e ((symbol? e) e)) (force (delay (raise 'caught)))) => caught)
(check-both (list (string-upcase "größe") #\λ -3 -0.0 1/3 #u8(1 2) (read (open-input-string "(a . |b c|)")))
            => ("GRÖSSE" #\λ -3 -0.0 1/3 #u8(1 2) (a . |b c|)))
(check-both (let-values (((q r) (floor/ 7 2))) (case q ((3) (do ((i 0 (+ i 1))) ((> i r) i))) (else #f))) => 2)
(check (let ((c (at-compile-time (let ((c (list 1 2))) (set-cdr! (cdr c) c) c)))) (eq? c (cddr c))) => #t)

;;; Hygiene across helpers
(define secret 'the-programs)
(define-syntax uses-helpers
  (lambda (form)
    (syntax-case form ()
      ((_ e) #`(list #,(bind-x #'e #`(list #,(refer-to-x) x)) #,(refer-to-secret) secret)))))
(check (let ((x 'user)) (uses-helpers (list x))) => '(((user) (user)) the-librarys the-programs))
(check (let ((t 1) (secret 2)) (list (with-secret (list t secret)) (renamed-secret))) => '((the-librarys (1 2)) the-librarys))

(define-syntax (in-meters form)
  (syntax-case form () ((_ n unit) #`(* n #,(unit-factor (syntax->datum #'unit))))))
(check (in-meters 2 km) => 2000)

(define-syntax define-getter
  (lambda (form)
    (syntax-case form ()
      ((_ name value)
       (let ((field (make-field #'name #'value)))
         #`(begin (define hidden #,(field-default field))
                  (define (#,(join-names #'name "get-" (field-name field))) hidden)))))))
(define-getter a 1)
(define-getter b 2)
(check (list (get-a) (get-b) (let () (define-getter c 3) (get-c))) => '(1 2 3))

;; datum->syntax finds the sibling of an identifier that syntax-rules introduced.
(define-syntax with-it
  (lambda (form)
    (syntax-case form () ((k value body) #`(let ((#,(datum->syntax #'k 'it) value)) body)))))
(define-syntax wraps-with-it (syntax-rules () ((_ e) (with-it 'inner (list it e)))))
(check (let ((it 'outer)) (wraps-with-it it)) => '(inner outer))

;;; State, and each use runs once
(define-syntax counter (let ((n 0)) (lambda (form) (set! n (+ n 1)) n)))
(check (let () (let-syntax () (define first counter)) (let ((second (counter))) (list first second))) => '(1 2))

(define-syntax remembered
  (let ((kept #f))
    (lambda (form) (syntax-case form () ((_ x) (begin (set! kept #'x) #f)) ((_) kept)))))
(check (let ((y 'kept)) (remembered y) (let ((z 0)) (remembered))) => 'kept)

;;; Identifier macros
(define pair (cons 1 2))
(define-syntax head (identifier-syntax (_ (car pair)) ((set! _ value) (set-car! pair value))))
(define-syntax plus (identifier-syntax +))
(check (begin (set! head (plus head 4)) (list head (map plus '(1) '(2)))) => '(5 (3)))

;;; Transformers inside transformers, and syntax-rules as one
(define-syntax doubled
  (lambda (form)
    (define-syntax twice (lambda (use) (syntax-case use () ((_ e) #'(* 2 e)))))
    (syntax-case form () ((_ n) (twice (syntax->datum #'n))))))
(define-syntax swapped (let () (syntax-rules () ((_ a b) (list b a)))))
(check (swapped (doubled 4) (letrec-syntax ((r (lambda (f) (syntax-case f () ((_) 0) ((_ a . b) #'(+ a (r . b))))))) (r 1 2 3)))
       => '(6 8))

(define-syntax dotted (let () (syntax-rules ::: (_ ...) ((m _ x :::) '(x ::: ...)) ((m ... x) 'dots))))
(check (list (dotted _ 1 2) (dotted ... 3)) => '((1 2 ...) dots))

;; A long list is taken apart a piece at a time.
(define-syntax count-up
  (lambda (form)
    (syntax-case form () ((_ n) #`(count-operands #,@(iota (syntax->datum #'n)))))))
(define-syntax count-operands
  (lambda (form) (syntax-case form () ((_ x ... last) #`(list #,(length #'(x ...)) last)))))
(check (count-up 1000) => '(999 999))

(define-syntax passes-on (lambda (form) (syntax-case form () ((_ x) #'x))))
(check (let ((c (passes-on '#0=(a . #0#)))) (eq? c (cdr c))) => #t)

(check-report)
