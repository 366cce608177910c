;; The four normalization forms of Unicode Standard Annex 15.
(define-library (schwa internal unicode normalization)
  (import (schwa primitives) (schwa internal core) (schwa internal sequences)
          (only (schwa internal strings) checked-string-length string-copy)
          (schwa internal unicode lookup) (schwa internal unicode decompositions))
  (export string-normalize-nfd string-normalize-nfkd string-normalize-nfc string-normalize-nfkc)
  (begin
    (define (code-at s i) (%char->fixnum (%string-ref s i)))
    (define (set-code! s i code) (%string-set! s i (%fixnum->char code)))

    ;; 0 for a starter. Marks are put in the order of their ranks.
    (define (rank-of code) (if (%fx< code #x300) 0 (value-from combining-ranks code)))

    ;;; A Hangul syllable is a leading consonant, a vowel and perhaps a trailing consonant, by arithmetic.

    (define first-syllable #xAC00)
    (define first-lead #x1100)
    (define first-vowel #x1161)
    (define no-trail #x11A7)
    (define lead-count 19)
    (define vowel-count 21)
    (define trail-count 28)

    (define (among? code first count) (%index? (%fx- code first) count))
    (define (syllable? code) (among? code first-syllable (%fx* (%fx* lead-count vowel-count) trail-count)))
    (define (trail-of syllable) (%fxremainder (%fx- syllable first-syllable) trail-count))

    ;;; Decomposing

    ;; Folds (put code result) over the full decomposition of a code. `compatible` is a table, or #f.
    (define (fold-parts put code result compatible)
      (define (in-turn first second)
        (fold-parts put second (fold-parts put first result compatible) compatible))
      (cond ((%fx< code #xA0) (put code result))
            ((syllable? code)
             (let ((open (%fxquotient (%fx- code first-syllable) trail-count)) (trail (trail-of code)))
               (if (%fx= trail 0)
                   (in-turn (%fx+ first-lead (%fxquotient open vowel-count))
                            (%fx+ first-vowel (%fxremainder open vowel-count)))
                   (in-turn (%fx- code trail) (%fx+ no-trail trail)))))
            ((find-exactly canonical-pairs 3 code)
             => (lambda (row)
                  (let ((first (field canonical-pairs row 1)) (second (field canonical-pairs row 2)))
                    (if (%fx= second 0) (fold-parts put first result compatible) (in-turn first second)))))
            ((and compatible (find-exactly compatible 2 code))
             => (lambda (last)
                  (do ((row (first-row-like compatible 2 last) (%fx+ row (%fx* 2 field-bytes)))
                       (result result (fold-parts put (field compatible row 1) result compatible)))
                      ((%fx> row last) result))))
            (else (put code result))))

    (define (decompose who s compatible)
      (define (fold-all put)
        (do ((i 0 (%fx+ i 1)) (at 0 (fold-parts put (code-at s i) at compatible)))
            ((%fx= i (%string-length s)) at)))
      (checked-string-length who s)
      (let ((result (allocate who (%make-string (fold-all (lambda (code size) (add-lengths who size 1)))))))
        (fold-all (lambda (code at) (set-code! result at code) (%fx+ at 1)))
        (order-marks! result)
        result))

    (define (order-marks! s)
      (let scan ((i 0) (start 0) (previous 0) (ordered? #t))
        (let ((rank (if (%fx< i (%string-length s)) (rank-of (code-at s i)) 0)))
          (cond ((%fx> rank 0) (scan (%fx+ i 1) start rank (and ordered? (%fx>= rank previous))))
                (else (unless ordered? (sort-run! s start i))
                      (when (%fx< i (%string-length s)) (scan (%fx+ i 1) (%fx+ i 1) 0 #t)))))))

    ;; One pass for each rank that occurs. There are few ranks, so a long run takes linear time.
    (define (sort-run! s start end)
      (let ((marks (string-copy s start end)))
        (let pass ((rank 0) (at start))
          (when (%fx< at end)
            (let next ((i 0) (at at) (following #xFF))
              (if (%fx= i (%string-length marks))
                  (pass following at)
                  (let ((own (rank-of (code-at marks i))))
                    (cond ((%fx= own rank)
                           (set-code! s at (code-at marks i))
                           (next (%fx+ i 1) (%fx+ at 1) following))
                          ((and (%fx> own rank) (%fx< own following)) (next (%fx+ i 1) at own))
                          (else (next (%fx+ i 1) at following))))))))))

    ;;; Composing

    (define (composite first second)
      (cond ((%fx< second #x300) #f)
            ((and (among? first first-lead lead-count) (among? second first-vowel vowel-count))
             (let ((open (%fx+ (%fx* (%fx- first first-lead) vowel-count) (%fx- second first-vowel))))
               (%fx+ first-syllable (%fx* open trail-count))))
            ((syllable? first)
             (and (%fx= (trail-of first) 0)
                  (among? second (%fx+ no-trail 1) (%fx- trail-count 1))
                  (%fx+ first (%fx- second no-trail))))
            (else
             (let next ((row (find-exactly compositions 3 first)))
               (and row (%fx>= row 0) (%fx= (field compositions row 0) first)
                    (if (%fx= (field compositions row 1) second)
                        (field compositions row 2)
                        (next (%fx- row (%fx* 3 field-bytes)))))))))

    ;; `starter` is the index of the last starter that was kept, and `blocking` the rank of the last mark
    ;; kept after it, or -1.
    (define (compose! s)
      (let next ((i 0) (at 0) (starter #f) (blocking -1))
        (if (%fx= i (%string-length s))
            (begin (%string-shrink! s at) s)
            (let* ((code (code-at s i))
                   (rank (rank-of code))
                   (joined (and starter (%fx< blocking rank) (composite (code-at s starter) code))))
              (cond (joined (set-code! s starter joined) (next (%fx+ i 1) at starter blocking))
                    (else (set-code! s at code)
                          (if (%fx= rank 0)
                              (next (%fx+ i 1) (%fx+ at 1) at -1)
                              (next (%fx+ i 1) (%fx+ at 1) starter rank))))))))

    (define (string-normalize-nfd s) (decompose 'string-normalize-nfd s #f))
    (define (string-normalize-nfkd s) (decompose 'string-normalize-nfkd s compatibility-parts))
    (define (string-normalize-nfc s) (compose! (decompose 'string-normalize-nfc s #f)))
    (define (string-normalize-nfkc s) (compose! (decompose 'string-normalize-nfkc s compatibility-parts)))))
