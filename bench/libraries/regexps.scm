#!r6rs
;; Regular expressions on the lines of a log: searches with submatches, whole matches, splitting and replacing.
(import (rnrs) (srfi :115))

(define seed 4711)
(define (random n)
  (set! seed (mod (* seed 1021) 1048573))
  (mod seed n))

;; A number stands for one below it, and a vector for one of its elements.
(define template
  '(256 "." 256 "." 256 "." 256 " " #("ada" "grace" "edsger") "@" #("example.org" "mail.example.com") " "
    #("GET" "POST" "DELETE") " /" #("index" "search" "static/app") "?page=" 100 " "
    #("served in" "timed out after" "refused after") " " 5000 " ms"))

(define (fill part)
  (cond ((number? part) (number->string (random part)))
        ((vector? part) (vector-ref part (random (vector-length part))))
        (else part)))

(define (line) (apply string-append (reverse (fold-left (lambda (done part) (cons (fill part) done)) '() template))))

(define address (regexp '(: bos (= 3 (** 1 3 num) ".") ($ (** 1 3 num)))))
(define mail (regexp '(: ($ (+ alpha)) "@" ($ (+ alpha) (+ "." (+ alpha))))))
(define failure (regexp '(: (* any) (or "timed out" "refused") (* any) " ms")))
(define spaces (regexp '(+ space)))
(define digits (regexp '(+ num)))

(define (score text)
  (+ (string->number (regexp-match-submatch (regexp-search address text) 1))
     (string-length (regexp-match-submatch (regexp-search mail text) 2))
     (if (regexp-matches? failure text) 1 0)
     (length (regexp-split spaces text))
     (string-length (regexp-replace-all digits text "#"))))

(do ((i (read) (- i 1)) (sum 0 (mod (+ (* sum 31) (score (line))) 1000003)))
    ((= i 0) (display sum) (newline)))
