;; The boundaries of extended grapheme clusters, by the rules of Unicode's annex 29.
(define-library (schwa internal unicode graphemes)
  (import (schwa primitives) (schwa internal core) (schwa internal unicode lookup) (schwa internal unicode tables))
  (export grapheme-boundary?)
  (begin
    (define (class-at text i)
      (%vector-ref grapheme-class-names (value-from grapheme-classes (%char->fixnum (%string-ref text i)))))

    ;; Whether a syllable ends in a vowel. Each 28th does.
    (define (open-syllable? char) (%fx= (%fxremainder (%fx- (%char->fixnum char) #xAC00) 28) 0))

    ;; Whether the text from `start` has a boundary before index `i`, which is inside it. `flags` is a pair of indexes
    ;; that this keeps for its next call: the start of a run of regional indicators, and a later place in that run.
    (define (grapheme-boundary? text start i flags)
      (define (class-before j) (and (%fx> j start) (class-at text (%fx- j 1))))
      (define (after-pictograph? j)
        (case (class-before j)
          ((extend plain-extend linker) (after-pictograph? (%fx- j 1)))
          (else => (lambda (class) (eq? class 'pictograph)))))
      (define (after-linked-consonant? j linked?)
        (case (class-before j)
          ((extend joiner) (after-linked-consonant? (%fx- j 1) linked?))
          ((linker) (after-linked-consonant? (%fx- j 1) #t))
          (else => (lambda (class) (and linked? (eq? class 'consonant))))))
      (define (start-of-flags j)
        (cond ((and (%fx<= (%car flags) j) (%fx<= j (%cdr flags))) (%car flags))
              ((eq? (class-before j) 'regional) (start-of-flags (%fx- j 1)))
              (else j)))
      (define (inside-flag?)
        (let ((first (start-of-flags i)))
          (%set-car! flags first)
          (%set-cdr! flags i)
          (%fx= (%fxand (%fx- i first) 1) 1)))
      (let ((left (%string-ref text (%fx- i 1))) (before (class-before i)) (after (class-at text i)))
        (cond ((or (eq? before 'control) (eq? after 'control))
               (not (and (eq? left #\return) (eq? (%string-ref text i) #\newline))))
              ((eq? before 'prepend) #f)
              (else
               (not (case after
                      ((extend plain-extend linker joiner spacing-mark) #t)
                      ((leading syllable) (eq? before 'leading))
                      ((vowel) (or (eq? before 'leading) (eq? before 'vowel) (and (eq? before 'syllable) (open-syllable? left))))
                      ((trailing) (or (eq? before 'vowel) (eq? before 'trailing) (eq? before 'syllable)))
                      ((consonant) (after-linked-consonant? i #f))
                      ((pictograph) (and (eq? before 'joiner) (after-pictograph? (%fx- i 1))))
                      ((regional) (and (eq? before 'regional) (inside-flag?)))
                      (else #f)))))))))
