;; Unicode, R6RS libraries 1: (scheme char), with title case, general categories and normalization.
(define-library (rnrs unicode)
  (import (schwa primitives) (schwa internal core) (schwa internal unicode) (schwa internal unicode lookup)
          (schwa internal unicode tables) (schwa internal unicode normalization)
          (only (schwa internal strings) checked-string-length string-copy))
  (export char-alphabetic? char-ci<=? char-ci<? char-ci=? char-ci>=? char-ci>? char-downcase char-foldcase
          char-general-category char-lower-case? char-numeric? char-title-case? char-titlecase char-upcase
          char-upper-case? char-whitespace? string-ci<=? string-ci<? string-ci=? string-ci>=? string-ci>?
          string-downcase string-foldcase string-normalize-nfc string-normalize-nfd string-normalize-nfkc
          string-normalize-nfkd string-titlecase string-upcase)
  (begin
    (define-inline (code-of who char)
      (check (%char? char) who "a character" char)
      (%char->fixnum char))

    (define (char-titlecase char) (%fixnum->char (map-code titlecase-mapping (code-of 'char-titlecase char))))
    (define (char-title-case? char) (in-set? titlecase (code-of 'char-title-case? char)))

    (define (char-general-category char)
      (%vector-ref category-names (value-from categories (code-of 'char-general-category char))))

    ;;; Title case. A word is as Unicode Standard Annex 29 has it, for the scripts that have case.

    (define (in-set-at? set s i)
      (and (%fx< i (%string-length s)) (in-set? set (%char->fixnum (%string-ref s i)))))

    (define (past-extenders s i) (if (in-set-at? word-extenders s i) (past-extenders s (%fx+ i 1)) i))

    ;; The end of the word that has a letter, a digit or a connector at i.
    (define (word-end s i)
      (let ((next (past-extenders s (%fx+ i 1))))
        (define (bridged? by between)
          (and (in-set-at? between s i)
               (in-set-at? by s next)
               (in-set-at? between s (past-extenders s (%fx+ next 1)))))
        (cond ((or (in-set-at? word-letters s next) (in-set-at? word-digits s next)
                   (in-set-at? word-connectors s next))
               (word-end s next))
              ((or (bridged? amid-letters word-letters) (bridged? amid-digits word-digits))
               (word-end s (past-extenders s (%fx+ next 1))))
              (else next))))

    ;; A word is put in lower case whole, which tells a final sigma, and then its first cased letter is replaced.
    (define (string-titlecase s)
      (let* ((size (checked-string-length 'string-titlecase s))
             (result (allocate 'string-titlecase (%make-string (%string-length (string-downcase s))))))
        (let next ((i 0) (at 0))
          (cond ((%fx= i size) (%string-shrink! result at) result)
                ((in-set-at? cased s i)
                 (let* ((end (word-end s i))
                        (lower (string-downcase (string-copy s i end)))
                        (skipped (%string-length (string-downcase (string-copy s i (%fx+ i 1)))))
                        (count (%fx- (%string-length lower) skipped)))
                   (%string-set! result at (char-titlecase (%string-ref s i)))
                   (%string-copy! result (%fx+ at 1) lower skipped count)
                   (next end (%fx+ (%fx+ at 1) count))))
                (else (%string-set! result at (%string-ref s i))
                      (next (%fx+ i 1) (%fx+ at 1)))))))))
