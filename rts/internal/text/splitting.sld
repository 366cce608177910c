;; What SRFIs 130 and 135 add to the string operations of SRFI 13.
(define-library (schwa internal text splitting)
  (import (scheme base) (schwa primitives) (schwa internal checks) (only (srfi 13) string-contains string-reverse))
  (export last-occurrence split)
  (begin
    (define (last-occurrence who s pattern start end from to)
      (check-range who start end (string-length s))
      (check-range who from to (string-length pattern))
      (let ((found (string-contains (string-reverse s start end) (string-reverse pattern from to))))
        (and found (- end found (- to from)))))

    ;; The delimiter is a string or a character. An empty one splits between all characters.
    (define (split who s given grammar limit start end)
      (define delimiter (if (char? given) (string given) given))
      (define (next-delimiter from)
        (if (string=? delimiter "") (and (< (+ from 1) end) (+ from 1)) (string-contains s delimiter from end)))
      (define (without-empty-first parts) (if (string=? (car parts) "") (cdr parts) parts))
      (check (string? delimiter) who "a string as the delimiter" delimiter)
      (check (memq grammar '(infix strict-infix prefix suffix)) who "infix, strict-infix, prefix or suffix" grammar)
      (check (or (not limit) (and (exact-integer? limit) (>= limit 0))) who "a count or #f as the limit" limit)
      (check-range who start end (string-length s))
      (cond ((< start end)
             (let loop ((from start) (count 0) (parts '()))
               (let ((at (and (not (eqv? count limit)) (next-delimiter from))))
                 (if at
                     (loop (+ at (string-length delimiter)) (+ count 1) (cons (substring s from at) parts))
                     (let ((parts (cons (substring s from end) parts)))
                       (case grammar
                         ((prefix) (without-empty-first (reverse parts)))
                         ((suffix) (reverse (without-empty-first parts)))
                         (else (reverse parts))))))))
            ((eq? grammar 'strict-infix) (%fail who "the grammar strict-infix cannot split an empty string"))
            (else '())))))
