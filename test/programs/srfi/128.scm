(import (scheme base) (lib check) (lib blame) (srfi 128))

(define default (make-default-comparator))
(define numbers (make-comparator real? = < number-hash))
(define bare (make-comparator symbol? eq? #f #f))
(define (order c a b) (comparator-if<=> c a b '< '= '>))
(define (same-hash? c a b) (= (comparator-hash c a) (comparator-hash c b)))

;; Whether each item comes before all that follow it, and after none.
(define (ascending? c items)
  (or (null? items)
      (and (=? c (car items) (car items))
           (not (memv #f
                      (map (lambda (x) (and (<? c (car items) x) (not (<=? c x (car items))))) (cdr items))))
           (ascending? c (cdr items)))))

;;; Predicates, accessors and comparisons

(check (map comparator? (list numbers =)) => '(#t #f))
(check (map (lambda (c) (list (comparator-ordered? c) (comparator-hashable? c))) (list numbers bare))
       => '((#t #t) (#f #f)))
(check (list (comparator-type-test-predicate numbers) (comparator-equality-predicate numbers)
             (comparator-ordering-predicate numbers) (comparator-hash-function numbers))
       => (list real? = < number-hash))
(check (list (comparator-test-type numbers 1) (comparator-test-type numbers 'a)
             (comparator-check-type bare 'a))
       => '(#t #f #t))
(check (map (lambda (holds?) (list (holds? numbers 1 2 3) (holds? numbers 2 2.0 2) (holds? numbers 3 2 2)))
            (list =? <? >? <=? >=?))
       => '((#f #t #f) (#t #f #f) (#f #f #f) (#t #t #f) (#f #t #t)))
(check (list (>? numbers 3 2 1) (order numbers 1 2) (order numbers 1 1.0) (comparator-if<=> "b" "a" '< '= '>))
       => '(#t < = >))
(check (order (make-comparator #t #t < #f) 1 1.0) => '=)
(check-error ((comparator-ordering-predicate bare) 'a 'b))
(check-error ((comparator-hash-function bare) 'a))

;;; Compound comparators

(define pairs (make-pair-comparator numbers default))
(define lists (make-list-comparator numbers list? null? car cdr))
(define vectors (make-vector-comparator numbers vector? vector-length vector-ref))

(check (ascending? pairs '((1 . b) (1 . c) (2 . a))) => #t)
(check (ascending? lists '(() (1) (1 2 3) (1 3) (2))) => #t)
(check (ascending? vectors '(#() #(2) #(1 3) #(2 1) #(0 0 0))) => #t)
(check (map comparator-test-type (list pairs pairs pairs lists lists vectors vectors)
            '((1 . a) (a . 1) 1 (1 2) (1 a) #(1) #(a)))
       => '(#t #f #f #t #f #t #f))
(check (map same-hash? (list pairs lists vectors lists) '((1 . a) (1 2) #(1 2) (1 2))
            '((1.0 . a) (1.0 2) #(1 2.0) (2 1)))
       => '(#t #t #t #f))
(check (comparator-ordered? (make-pair-comparator numbers bare)) => #f)

;;; The default comparator

(define-record-type box (box content) box? (content unbox))
(define-record-type tag (tag name) tag? (name tag-name))
(define (circular . items) (set-cdr! (list-tail items (- (length items) 1)) items) items)

(check (ascending? default
                   (list '() '(1) '(1 2) '(1 . 2) '(2) #f #t #\a #\b "" "a" "ab" "b" 'a 'b
                         -inf.0 -1 1/2 1-i 1 1+i 1.5 (expt 10 30) +nan.0 #() #(2) #(1 1) #u8(2) #u8(1 1)
                         #u8(1 2)))
       => #t)
(check (order default '(1 #(2 "a")) (list 1.0 (vector 2.0 (string #\a)))) => '=)
(check (order default (circular 1 2) (circular 1 2 1 2)) => '=)
(check (map (lambda (a b) (same-hash? default a b)) (list 1 0 1/4 -3 (expt 2 80) 2 '(1 #(2)))
            (list 1.0 -0.0 0.25 -3.0 (expt 2. 80) 2.0+0.0i '(1.0 #(2.0))))
       => '(#t #t #t #t #t #t #t))
(check (map default-hash '(#t #\a "a" a 1.5))
       => (list (boolean-hash #t) (char-hash #\a) (string-hash "a") (symbol-hash 'a) (number-hash 1.5)))
(check (= (char-ci-hash #\a) (char-ci-hash #\A)) => #t)
(check (map (lambda (x) (< -1 (default-hash x) (hash-bound))) (list -1 -1e300 "text" car (circular 1)))
       => '(#t #t #t #t #t))
(check (< -1 (hash-salt) (hash-bound)) => #t)

;; Until they are registered, records are told apart by identity.
(define one (box 1))
(define another (box 1))
(check (or (ascending? default (list one another)) (ascending? default (list another one))) => #t)

(comparator-register-default!
 (make-comparator box? (lambda (a b) (=? default (unbox a) (unbox b)))
                  (lambda (a b) (<? default (unbox a) (unbox b))) (lambda (x) (default-hash (unbox x)))))
(comparator-register-default! (make-comparator tag? (lambda (a b) (eq? (tag-name a) (tag-name b))) #f #f))

(check (ascending? default (list 5 (box 0) one (box 2) (tag 'a) car)) => #t)
(check (list (=? default (list one) (list another)) (same-hash? default (list one) (list another)))
       => '(#t #t))
(check (list (=? default (tag 'a) (tag 'a)) (=? default (tag 'a) (tag 'b))) => '(#t #f))

;;; The comparators of the standard equivalences

(define (consistent? c a b) (and (not (=? c a b)) (not (eq? (<? c a b) (<? c b a)))))

(check (map (lambda (c) (=? c (list 1) (list 1)))
            (list (make-eq-comparator) (make-eqv-comparator) (make-equal-comparator)))
       => '(#f #f #t))
(check (map (lambda (c) (comparator-hash c "a")) (list (make-eq-comparator) (make-eqv-comparator)))
       => (list (default-hash "a") (default-hash "a")))
(check (ascending? (make-equal-comparator) '((0) (-0.0) (0.0) "a" "b" 1 1.0 2)) => #t)
(check (order (make-equal-comparator) (circular 1) (circular 1 1)) => '=)
(check (map (lambda (a b) (consistent? (make-eqv-comparator) a b)) (list (list 1) (string) 1 one 'a)
            (list (list 1) (string #\a) 1.0 another 'b))
       => '(#t #t #t #t #t))

(check-blame (make-comparator 1 = < #f)
             (make-comparator real? = 1 #f)
             (make-pair-comparator numbers =)
             (make-list-comparator numbers list? null? car 1)
             (make-vector-comparator = vector? vector-length vector-ref)
             (comparator-check-type numbers 'a)
             (comparator-hash bare 'a)
             (comparator-ordered? 1)
             (comparator-register-default! 1)
             (<? bare 'a 'b)
             (=? = 1 1)
             (boolean-hash 1)
             (number-hash "1"))

(check-report)
