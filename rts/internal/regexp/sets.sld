;; The character sets of regular expressions, as the ranges of (schwa internal text code-ranges).
(define-library (schwa internal regexp sets)
  (import (scheme base) (schwa primitives) (schwa internal sequences) (schwa internal text code-ranges)
          (schwa internal text char-set) (schwa internal unicode lookup) (schwa internal unicode tables))
  (export no-characters universe named-set word-characters with-other-cases ranges-empty? ascii-table member-of?)
  (begin
    (define no-characters #u8())

    (define (ranges-empty? ranges) (= (bytevector-length ranges) 0))

    (define (universe ascii?) (char-set-ranges 'regexp (if ascii? char-set:ascii char-set:full)))

    (define (alphanumeric) (char-set-ranges 'regexp char-set:letter+digit))
    (define (visible) (combine-all ranges-union (list (alphanumeric) punctuation symbols)))
    (define (cased-letters) (combine-all ranges-union (list lowercase uppercase titlecase)))
    (define (separators) (ranges-union space-separators (edges->ranges '(#x2028 #x202A))))
    (define (spaces ascii?) (if ascii? (edges->ranges '(9 11 12 14 32 33)) white-space))

    ;; Gives #f for a name that is no set's.
    (define (named-set name ascii? fold?)
      (let ((ranges (case name
                      ((any) (universe #f))
                      ((nonl) (ranges-difference (universe #f) (chars->ranges '(#\return #\newline))))
                      ((ascii) (universe #t))
                      ((lower-case lower) (if fold? (cased-letters) lowercase))
                      ((upper-case upper) (if fold? (cased-letters) uppercase))
                      ((title-case title) titlecase)
                      ((alphabetic alpha) alphabetic)
                      ((numeric num digit) decimal-digits)
                      ((alphanumeric alphanum alnum) (alphanumeric))
                      ((punctuation punct) punctuation)
                      ((symbol) symbols)
                      ((graphic graph) (visible))
                      ((whitespace white space) (spaces ascii?))
                      ((printing print) (ranges-union (visible) (spaces ascii?)))
                      ((control cntrl)
                       (if ascii? (edges->ranges '(0 32)) (ranges-difference (universe #f) (ranges-union graphic (separators)))))
                      ((hex-digit xdigit) (char-set-ranges 'regexp char-set:hex-digit))
                      (else #f))))
        (if (and ranges ascii?) (ranges-intersection ranges (universe #t)) ranges)))

    (define (word-characters ascii?) (ranges-union (named-set 'alnum ascii? #f) (chars->ranges '(#\_))))

    ;; The characters that (pick code folded) gives, for each code that case folding changes. It may give #f.
    (define (pick-from-foldings ascii? pick)
      (let ((picked '()))
        (do ((row 0 (+ row (* 4 field-bytes)))) ((= row (bytevector-length foldcase-mapping)) (chars->ranges picked))
          (let ((first (field foldcase-mapping row 0)) (last (field foldcase-mapping row 1)))
            (do ((code first (+ code (field foldcase-mapping row 2)))) ((or (> code last) (and ascii? (> code 127))))
              (let ((choice (pick code (+ (field foldcase-mapping row 3) (- code first)))))
                (when choice (set! picked (cons (%fixnum->char choice) picked)))))))))

    (define (with-other-cases ranges ascii?)
      (let ((wider (ranges-union ranges (pick-from-foldings ascii? (lambda (code folded) (and (in-set? ranges code) folded))))))
        (ranges-union wider (pick-from-foldings ascii? (lambda (code folded) (and (in-set? wider folded) code))))))

    ;;; Membership, with a byte for each ASCII character to spare it the search

    (define (ascii-table ranges)
      (let ((table (make-bytevector 128 0)))
        (do ((k 0 (+ k 2))) ((or (= k (edge-count ranges)) (> (edge ranges k) 127)) table)
          (count-up (code (edge ranges k) (min (edge ranges (+ k 1)) 128)) (%bytevector-set! table code 1)))))

    (define-syntax member-of?
      (syntax-rules ()
        ((_ table ranges char)
         (let ((code (%char->fixnum char)))
           (if (%fx< code 128) (%fx= (%bytevector-ref table code) 1) (in-set? ranges code))))))))
