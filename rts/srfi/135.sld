;; SRFI 135: immutable texts. A text holds a string that nothing else can reach, so each operation is one on strings.
(define-library (srfi 135)
  (import (scheme base) (scheme char) (srfi 13) (only (rnrs bytevectors) string->utf16 utf16->string)
          (prefix (only (rnrs unicode) string-titlecase) full-) (schwa primitives) (schwa internal checks)
          (schwa internal signatures) (schwa internal sequences) (schwa internal text splitting)
          (only (schwa internal transparent) text-type))
  (export text? textual? textual-null? textual-every textual-any make-text text text-tabulate text-unfold text-unfold-right
          textual->text textual->string textual->vector textual->list string->text vector->text list->text reverse-list->text
          textual->utf8 textual->utf16be textual->utf16le textual->utf16 utf8->text utf16be->text utf16le->text utf16->text
          text-length textual-length text-ref textual-ref subtext subtextual textual-copy
          textual-take textual-take-right textual-drop textual-drop-right textual-pad textual-pad-right
          textual-trim textual-trim-right textual-trim-both textual-replace
          textual=? textual<? textual>? textual<=? textual>=? textual-ci=? textual-ci<? textual-ci>? textual-ci<=? textual-ci>=?
          textual-prefix-length textual-suffix-length textual-prefix? textual-suffix?
          textual-index textual-index-right textual-skip textual-skip-right textual-contains textual-contains-right
          textual-upcase textual-downcase textual-foldcase textual-titlecase
          textual-append textual-concatenate textual-concatenate-reverse textual-join textual-fold textual-fold-right
          textual-map textual-for-each textual-map-index textual-for-each-index textual-count textual-filter textual-remove
          textual-reverse textual-replicate textual-split)
  (begin
    (define (text? x) (%record-of? x text-type))
    (define (textual? x) (or (text? x) (string? x)))
    (define (wrap s) (%record text-type s))

    (define-expectation a-text text? "a text")

    (define (open who x)
      (cond ((text? x) (%field-ref x 0 text-type)) (else (check (string? x) who "a text or a string" x) x)))

    (define (open-all who all) (a-list who all) (map (lambda (x) (open who x)) all))
    (define (piece who x) (if (char? x) (string x) (open who x)))

    ;; Defines each name to call an operation on strings. In its parameters, (x) is one that is textual. Any further
    ;; arguments are passed on.
    (define-syntax define-on-strings
      (syntax-rules ()
        ((_ finish (parameter ...) (name operation) ...) (begin (define-one finish name operation (parameter ...) () ()) ...))))

    (define-syntax define-one
      (syntax-rules ()
        ((_ finish name operation () (parameter ...) (argument ...))
         (define (name parameter ... . more) (finish (apply operation argument ... more))))
        ((_ finish name operation ((x) . rest) (parameter ...) (argument ...))
         (define-one finish name operation rest (parameter ... x) (argument ... (open 'name x))))
        ((_ finish name operation (x . rest) (parameter ...) (argument ...))
         (define-one finish name operation rest (parameter ... x) (argument ... x)))))

    (define-on-strings values ((t))
      (textual-null? string-null?) (textual->string string-copy) (textual->vector string->vector) (textual->list string->list)
      (textual->utf8 string->utf8) (textual-index string-index) (textual-index-right string-index-right)
      (textual-skip string-skip) (textual-skip-right string-skip-right) (textual-count string-count))

    (define-on-strings wrap ((t))
      (textual-copy string-copy) (textual-take string-take) (textual-take-right string-take-right) (textual-drop string-drop)
      (textual-drop-right string-drop-right) (textual-pad string-pad) (textual-pad-right string-pad-right)
      (textual-trim string-trim) (textual-trim-right string-trim-right) (textual-trim-both string-trim-both)
      (textual-upcase string-upcase) (textual-downcase string-downcase) (textual-foldcase string-foldcase)
      (textual-titlecase full-string-titlecase) (textual-reverse string-reverse) (textual-replicate xsubstring))

    (define-on-strings values ((a) (b))
      (textual-prefix-length string-prefix-length) (textual-suffix-length string-suffix-length) (textual-prefix? string-prefix?)
      (textual-suffix? string-suffix?) (textual-contains string-contains))

    (define-on-strings wrap ((a) (b)) (textual-replace string-replace))
    (define-on-strings values (f (t)) (textual-every string-every) (textual-any string-any))
    (define-on-strings wrap (f (t)) (textual-filter string-filter) (textual-remove string-delete))
    (define-on-strings values (f seed (t)) (textual-fold string-fold) (textual-fold-right string-fold-right))

    (define-on-strings wrap ()
      (text string) (make-text make-string) (string->text string-copy) (vector->text vector->string) (utf8->text utf8->string)
      (reverse-list->text reverse-list->string))

    (define-syntax define-comparisons
      (syntax-rules ()
        ((_ (name holds?) ...) (begin (define (name a b . more) (apply holds? (open-all 'name (cons a (cons b more))))) ...))))

    (define-comparisons
      (textual=? string=?) (textual<? string<?) (textual>? string>?) (textual<=? string<=?) (textual>=? string>=?)
      (textual-ci=? string-ci=?) (textual-ci<? string-ci<?) (textual-ci>? string-ci>?) (textual-ci<=? string-ci<=?)
      (textual-ci>=? string-ci>=?))

    ;;; Selecting

    (define (textual-length t) (string-length (open 'textual-length t)))
    (define-checked (text-length (t a-text)) (textual-length t))

    (define (char-at who t index) (let ((s (open who t))) (check-index who index (string-length s)) (string-ref s index)))
    (define (textual-ref t index) (char-at 'textual-ref t index))
    (define-checked (text-ref (t a-text) index) (char-at 'text-ref t index))

    (define (part who t start end)
      (let ((s (open who t))) (check-range who start end (string-length s)) (wrap (substring s start end))))
    (define (subtextual t start end) (part 'subtextual t start end))
    (define-checked (subtext (t a-text) start end) (part 'subtext t start end))

    (define (textual->text t) (if (text? t) t (wrap (string-copy (open 'textual->text t)))))

    (define-ranged (list->text chars (start end (checked-list-length 'list->text chars)))
      (wrap (substring (list->string chars) start end)))

    ;;; UTF-16

    (define-syntax define-utf16
      (syntax-rules ()
        ((_ (encode decode order) ...)
         (begin (define (encode t . range) (string->utf16 (apply string-copy (open 'encode t) range) 'order)) ...
                (define (decode bytes . range) (wrap (utf16->string (apply bytevector-copy bytes range) 'order #t))) ...))))

    (define-utf16 (textual->utf16be utf16be->text big) (textual->utf16le utf16le->text little))

    (define (textual->utf16 t . range) (bytevector-append #u8(#xFE #xFF) (apply textual->utf16be t range)))
    (define (utf16->text bytes . range) (wrap (utf16->string (apply bytevector-copy bytes range) 'big)))

    ;;; Joining. A procedure may give a character, a string or a text.

    (define (joined strings) (wrap (string-concatenate strings)))

    (define (textual-append . all) (joined (open-all 'textual-append all)))
    (define (textual-concatenate all) (joined (open-all 'textual-concatenate all)))

    (define-optional (textual-concatenate-reverse all #((last "") (end (textual-length last))))
      (wrap (string-concatenate-reverse (open-all 'textual-concatenate-reverse all)
                                        (open 'textual-concatenate-reverse last) end)))

    (define-optional (textual-join all #((delimiter " ") (grammar 'infix)))
      (wrap (string-join (open-all 'textual-join all) (open 'textual-join delimiter) grammar)))

    (define (tabulated who f start end)
      (a-procedure who f)
      (do ((i start (+ i 1)) (done '() (cons (piece who (f i)) done))) ((= i end) (joined (reverse done)))))

    (define-checked (text-tabulate f (count a-count)) (tabulated 'text-tabulate f 0 count))

    (define-ranged (textual-map-index f t (start end (string-length (open 'textual-map-index t))))
      (tabulated 'textual-map-index f start end))

    (define-ranged (textual-for-each-index f t (start end (string-length (open 'textual-for-each-index t))))
      (a-procedure 'textual-for-each-index f)
      (count-up (i start end) (f i)))

    (define-checked (textual-map (f a-procedure) t . more)
      (let ((all (open-all 'textual-map (cons t more))))
        (tabulated 'textual-map
                   (lambda (i) (apply f (map (lambda (s) (string-ref s i)) all)))
                   0
                   (apply min (map string-length all)))))

    (define-checked (textual-for-each (f a-procedure) t . more)
      (apply string-for-each f (open-all 'textual-for-each (cons t more))))

    ;; Gives the pieces, the last first.
    (define (unfolded who stop? mapper successor seed base final)
      (check-procedure who stop? mapper successor final)
      (let next ((seed seed) (done (list (piece who base))))
        (if (stop? seed)
            (cons (piece who (final seed)) done)
            (let ((new (piece who (mapper seed)))) (next (successor seed) (cons new done))))))

    (define-optional (text-unfold stop? mapper successor seed #((base "") (final (lambda (seed) ""))))
      (joined (reverse (unfolded 'text-unfold stop? mapper successor seed base final))))

    (define-optional (text-unfold-right stop? mapper successor seed #((base "") (final (lambda (seed) ""))))
      (joined (unfolded 'text-unfold-right stop? mapper successor seed base final)))

    ;;; Searching

    (define-optional (textual-contains-right t pattern
                                             #((start 0) (end (textual-length t)) (from 0) (to (textual-length pattern))))
      (let ((who 'textual-contains-right)) (last-occurrence who (open who t) (open who pattern) start end from to)))

    (define-optional (textual-split t delimiter #((grammar 'infix) (limit #f) (start 0) (end (textual-length t))))
      (map wrap (split 'textual-split (open 'textual-split t) (piece 'textual-split delimiter) grammar limit start end)))))
