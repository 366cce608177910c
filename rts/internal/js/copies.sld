;; The copies of JavaScript's arrays that (schwa js) has got. Until Scheme writes to one, or to anything in
;; it, it stands for its original. A store costs nothing extra: a copy is compared with its shadow when it is
;; passed.
(define-library (schwa internal js copies)
  (import (schwa primitives) (schwa internal core) (schwa internal table) (schwa internal eq-table)
          (schwa internal numeric-vectors) (only (schwa internal equal) same-characters?)
          (only (schwa internal strings) string-copy) (only (schwa internal bytevectors) bytevector-copy)
          (only (schwa internal vectors) vector-map) (schwa internal js proxies))
  (export adopt! copy? copy-length number-if-unwritten forget-comparisons! original-of any-original-of
          has-lent-bytes? take-lent-bytes! refresh-with!)
  (begin
    (define-record-type origin
      (make-origin number box shadow verdict)
      #f
      (number origin-number)                ; the host's, for the original
      (box origin-box)                      ; a weak box of the copy
      (shadow origin-shadow)                ; the bytes, or a trace of each element, as they came
      (verdict origin-verdict set-origin-verdict!))

    ;; By copy, weakly.
    (define origins #f)

    (define (origin-of x)
      (and origins
           (or (%vector? x) (numeric-vector-kind x))
           (let ((entry (weak-entry origins x))) (and entry (entry-value origins entry)))))

    (define (copy? x) (and (origin-of x) #t))

    ;; What a shadow keeps of an element. It must keep no object alive, since that may lead back to the copy.
    (define (trace-of x)
      (cond ((%string? x) (string-copy x))
            ((or (%record? x) (%vector? x) (%bytevector? x) (%procedure? x) (%pair? x)) (%make-weak-box x))
            (else x)))

    (define (adopt! copy number)
      (unless origins (set! origins (make-eq-table)))
      ;; Only a search rids the table of the copies that have died.
      (weak-entry origins copy)
      (let ((box (watch! number copy))
            (shadow (if (%vector? copy)
                        (vector-map trace-of copy)
                        (bytevector-copy (numeric-vector-bytes copy)))))
        (add-identical! origins box (make-origin number box shadow #f))))

    (define (element-size copy) (%vector-ref '#(1 1 2 2 4 4 8 8 4 8) (numeric-vector-kind copy)))

    (define (copy-length copy)
      (if (%vector? copy)
          (%vector-length copy)
          (%fxquotient (%bytevector-length (numeric-vector-bytes copy)) (element-size copy))))

    ;;; Comparing

    ;; A verdict is one of these two marks, and holds until they are replaced. So a message compares each
    ;; array once. One that is being compared counts as unwritten, which ends a cycle.
    (define unwritten (%list #t))
    (define written (%list #f))

    ;; Weak boxes of the copies of the typed arrays that the message passes.
    (define lent '())

    (define-inline (has-lent-bytes?) (%pair? lent))
    (define (take-lent-bytes!) (let ((boxes lent)) (set! lent '()) boxes))

    (define (forget-comparisons!)
      (set! unwritten (%list #t))
      (set! written (%list #f))
      (set! lent '()))

    (define (same-elements? copy origin start end)
      (let ((shadow (origin-shadow origin)))
        (if (%vector? copy)
            (let next ((i start))
              (or (%fx= i end)
                  (and (matches-trace? (%vector-ref copy i) (%vector-ref shadow i)) (next (%fx+ i 1)))))
            (let ((size (element-size copy)))
              (%same-bytes? (numeric-vector-bytes copy) shadow (%fx* start size) (%fx* end size))))))

    (define-inline (matches-trace? x trace)
      (cond ((%eq? x trace))
            ((%weak-box? trace)
             (and x
                  (%eq? x (%weak-box-ref trace))
                  (let ((origin (origin-of x))) (or (not origin) (unwritten? x origin)))))
            ((%string? trace) (and (%string? x) (same-characters? x trace)))
            (else (eqv? x trace))))

    (define (unwritten? copy origin)
      (cond ((%eq? (origin-verdict origin) unwritten) #t)
            ((%eq? (origin-verdict origin) written) #f)
            (else (set-origin-verdict! origin unwritten)
                  (cond ((same-elements? copy origin 0 (copy-length copy))
                         (unless (%vector? copy) (set! lent (%cons (origin-box origin) lent)))
                         #t)
                        (else (set-origin-verdict! origin written) #f)))))

    ;; For a message, after which `forget-comparisons!` must come. Gives the number of the original, or #f.
    (define (number-if-unwritten copy)
      (let ((origin (origin-of copy)))
        (cond ((unwritten? copy origin) (origin-number origin))
              ;; What was found unwritten on the way may have rested on a cycle back to this.
              (else (set! unwritten (%list #t)) #f))))

    ;; A proxy of a copy's original, whatever Scheme has written. Its note keeps the number in use.
    (define (any-original-of copy) (make-proxy (origin-number (origin-of copy)) copy))

    ;; The same, or #f if this is no copy or has been written to. Given an index, it looks only at that
    ;; element, so that a loop over a long array takes time in proportion.
    (define (original-of x index)
      (let ((origin (origin-of x)))
        (forget-comparisons!)
        (and origin
             (let ((same? (cond ((not index) (unwritten? x origin))
                                ((%index? index (copy-length x))
                                 (same-elements? x origin index (%fx+ index 1)))
                                (else #t))))
               (forget-comparisons!)
               (and same? (any-original-of x))))))

    ;; Brings a typed array's copy up to date, in the element of an index or, for #f, in all. The bytes come
    ;; from (fetch original start end), which gives none if the original has lost them.
    (define (refresh-with! copy index fetch)
      (when (and (not (%vector? copy)) (or (not index) (%index? index (copy-length copy))))
        (let* ((size (element-size copy))
               (start (if index (%fx* index size) 0))
               (count (if index size (%fx* (copy-length copy) size)))
               (bytes (fetch (any-original-of copy) start (%fx+ start count))))
          (when (and (%bytevector? bytes) (%fx= (%bytevector-length bytes) count))
            (%bytevector-copy! (numeric-vector-bytes copy) start bytes 0 count)
            (%bytevector-copy! (origin-shadow (origin-of copy)) start bytes 0 count)))))))
