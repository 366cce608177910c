;; syntax-case: fenders, hygiene kept and bent, temporaries, identifier macros, quasisyntax.
(import (scheme base) (scheme write) (schwa syntax))
(define (show . xs) (for-each (lambda (x) (write x) (display " ")) xs) (newline))

(define-syntax kind-of
  (lambda (form)
    (syntax-case form ()
      ((_ x) (identifier? #'x) #''name)
      ((_ x) (number? (syntax->datum #'x)) #''number)
      ((_ #(x ...)) #`'(vector #,(length #'(x ...))))
      ((_ (x ... . tail)) #`'(list #,(length #'(x ...)) tail))
      (_ #''other))))
(show (kind-of a) (kind-of 1/2) (kind-of #(1 2 3)) (kind-of (a b . c)) (kind-of "s"))

(define-syntax either
  (lambda (form)
    (syntax-case form ()
      ((_ a b) #'(let ((t a)) (if t t b))))))
(show (let ((t 5) (if list)) (either #f t)))

(define-syntax forever
  (lambda (form)
    (syntax-case form ()
      ((keyword body ...)
       (with-syntax ((leave (datum->syntax #'keyword 'leave)))
         #'(call/cc (lambda (leave) (let again () body ... (again)))))))))
(show (let ((n 0) (again 'mine)) (forever (set! n (+ n 7)) (when (> n 30) (leave (list n again))))))

(define-syntax set-all!
  (lambda (form)
    (syntax-case form ()
      ((_ (name value) ...)
       (with-syntax (((t ...) (generate-temporaries #'(name ...))))
         #'(let ((t value) ...) (set! name t) ...))))))
(show (let ((a 1) (b 2) (t 3)) (set-all! (a b) (b t) (t a)) (list a b t)))

(define-syntax compare-names
  (lambda (form)
    (syntax-case form ()
      ((_ a b) #`(list #,(bound-identifier=? #'a #'b) #,(free-identifier=? #'a #'b))))))
(define-syntax against-car (syntax-rules () ((_ x) (compare-names x car))))
(show (compare-names car car) (against-car car) (let ((car 1)) (against-car car)))

(define cell (vector 10))
(define-syntax content
  (make-variable-transformer
   (lambda (form)
     (syntax-case form (set!)
       ((set! _ value) #'(vector-set! cell 0 value))
       ((_ argument ...) #'((vector-ref cell 0) argument ...))
       (_ #'(vector-ref cell 0))))))
(define-syntax twice-content (identifier-syntax (* 2 content)))
(set! content (+ content 11))
(show content twice-content)
(set! content max)
(show (content 3 9 4))

(define-syntax powers
  (lambda (form)
    (syntax-case form ()
      ((_ base count)
       (let ((b (syntax->datum #'base)))
         #`(vector #,@(let loop ((i 0))
                        (if (= i (syntax->datum #'count)) '() (cons (expt b (* i 20)) (loop (+ i 1)))))))))))
(show (powers 3/2 3))

(define-syntax define-counted
  (lambda (form)
    (syntax-case form ()
      ((_ name)
       #'(define-syntax name
           (lambda (use)
             (syntax-case use ()
               ((_ item (... ...)) #`(cons #,(length #'(item (... ...))) (list item (... ...)))))))))))
(define-counted counted)
(show (counted 'a "b" #\c))

;; Syntax objects are values at run time too.
(show (syntax-case #'(1 (2 3) (4)) () ((a (b ...) ...) (syntax->datum #'((b ... a) ...))))
      (identifier? #'x) (identifier? 'x))
