;; `read`, R7RS 6.13.2: a recursive descent, whose depth only the heap bounds.
(define-library (schwa internal io reader)
  (export read call-outside-read set-list-reader!)
  (import (schwa primitives) (schwa internal core) (schwa internal embedding) (schwa internal eq-table)
          (only (schwa internal vectors) list->vector)
          (only (schwa internal bytevectors) bytevector-copy)
          (only (schwa internal equal) same-characters?)
          (only (schwa internal unicode) string-foldcase)
          (schwa internal io port) (schwa internal io notation) (schwa internal io source)
          (schwa internal io input) (schwa internal io lexer) (schwa internal io numeric-literals)
          (schwa internal fibers hooks))
  (begin
    (define-optional (read #((port (current-input-port))))
      (check-textual-input 'read port)
      (set-port-flag! port numbered-flag)
      (when fiber-receive (set-outside-read! call-outside-read))
      (forget-labels!)
      (note-read! call-outside-read)
      (let ((item (read-item port #t)))
        (when (or (closer? item) (%eq? item dot)) (unexpected port item))
        (close-cycles!)
        item))

    ;;; An item is a datum, a label that stands for one, the end of the file, `dot`, or one of these closers.

    (define parenthesis (%list #\)))
    (define bracket (%list #\]))

    (define (closer? item) (or (%eq? item parenthesis) (%eq? item bracket)))

    (define (datum? item) (not (or (closer? item) (%eq? item dot) (%eq? item (%eof)))))

    (define (unexpected port item)
      (read-failure port
                    (cond ((%eq? item parenthesis) "unexpected )")
                          ((%eq? item bracket) "unexpected ]")
                          ((%eq? item dot) "unexpected dot")
                          ((%eq? item (%eof)) "the input ends inside a datum")
                          (else "only one datum may follow a dot"))
                    '()))

    (define (read-datum port)
      (let ((item (read-item port #f)))
        (if (datum? item) item (unexpected port item))))

    (define (read-item port outermost?)
      (let ((char (look-at-char port)))
        (cond ((not (%char? char)) (take-eof! port))
              ((or (%eq? char #\space) (%eq? char #\newline)) (skip-bytes! port 1) (read-item port outermost?))
              (else
               (case char
                 ((#\( #\[ #\) #\] #\" #\| #\; #\# #\' #\` #\,)
                  (skip-bytes! port 1)
                  (case char
                    ((#\() (read-noted-list port parenthesis))
                    ((#\[) (read-noted-list port bracket))
                    ((#\)) parenthesis)
                    ((#\]) bracket)
                    ((#\") (read-string-literal port))
                    ((#\|) (read-barred-symbol port))
                    ((#\;) (skip-line! port) (read-item port outermost?))
                    ((#\#)
                     (if (numeric-tag-next? port)
                         (read-numeric-literal port read-elements)
                         (read-after-hash port outermost?)))
                    ((#\') (abbreviation port 'quote))
                    ((#\`) (abbreviation port 'quasiquote))
                    (else (abbreviation port (if (next-is? port #\@) 'unquote-splicing 'unquote)))))
                 (else (cond ((whitespace? char) (next! port) (read-item port outermost?))
                             (else (read-number-or-symbol port char)))))))))

    (define (abbreviation port keyword) (%cons keyword (link (read-datum port) '())))

    ;;; Lists, vectors and bytevectors

    ;; #f, or (list-reader port read-rest), by which the REPL learns where each list of its code starts.
    (define list-reader #f)

    (define (set-list-reader! procedure) (set! list-reader procedure))

    (define-inline (read-noted-list port closer)
      (if list-reader (list-reader port (lambda () (read-list port closer))) (read-list port closer)))

    (define (read-list port closer)
      (let ((item (read-item port #f)))
        (if (%eq? item dot) (unexpected port item) (list-from port item closer))))

    (define (list-from port item closer)
      (cond ((datum? item) (link item (list-from port (read-item port #f) closer)))
            ((%eq? item closer) '())
            ((%eq? item dot)
             (let* ((tail (read-datum port))
                    (item (read-item port #f)))
               (if (%eq? item closer) tail (unexpected port item))))
            (else (unexpected port item))))

    (define (read-elements port)
      (let ((item (read-item port #f)))
        (cond ((datum? item) (%cons item (read-elements port)))
              ((%eq? item parenthesis) '())
              (else (unexpected port item)))))

    (define (read-vector port)
      (let ((vector (list->vector (read-elements port))))
        (when labels (set! holders (%cons vector holders)))
        vector))

    ;; What follows #u or #vu.
    (define (read-bytevector-literal port)
      (unless (and (next-is? port #\8) (next-is? port #\())
        (read-failure port "a bytevector starts with #u8(" '()))
      (let* ((items (list->vector (read-elements port)))
             (bytes (allocate 'read (%make-bytevector (%vector-length items)))))
        (do ((i 0 (%fx+ i 1))) ((%fx= i (%vector-length items)) bytes)
          (let ((byte (%vector-ref items i)))
            (if (and (%fixnum? byte) (%index? byte 256))
                (%bytevector-set! bytes i byte)
                (read-failure port "a bytevector holds only exact integers from 0 to 255" '()))))))

    ;;; What starts with #

    (define (read-after-hash port outermost?)
      (let ((char (peek port)))
        (case char
          ((#\( #\\ #\' #\` #\, #\u #\U #\v #\V #\| #\; #\!)
           (skip-bytes! port 1)
           (case char
             ((#\() (read-vector port))
             ((#\\) (read-character port))
             ((#\') (abbreviation port 'syntax))
             ((#\`) (abbreviation port 'quasisyntax))
             ((#\,) (abbreviation port (if (next-is? port #\@) 'unsyntax-splicing 'unsyntax)))
             ((#\u #\U) (read-bytevector-literal port))
             ((#\v #\V)
              (unless (or (next-is? port #\u) (next-is? port #\U))
                (read-failure port "unknown syntax #v" '()))
              (read-bytevector-literal port))
             ((#\|) (skip-block-comment! port 1) (read-item port outermost?))
             ((#\;) (read-datum port) (when outermost? (forget-labels!)) (read-item port outermost?))
             (else (obey-directive! port) (read-item port outermost?))))
          ((#\t #\T #\f #\F) (read-boolean port))
          ((#\l) (read-language-line port outermost?))
          (else (if (and (%char? char) (digit? char)) (read-label port 0) (read-prefixed-number port))))))

    (define (read-boolean port)
      (let ((name (string-foldcase (take-name! port))))
        (cond ((or (same-characters? name "t") (same-characters? name "true")) #t)
              ((or (same-characters? name "f") (same-characters? name "false")) #f)
              (else (read-failure port "not a boolean:" (%list name))))))

    (define (skip-line! port)
      (let ((char (peek port)))
        (when (and (%char? char) (not (%eq? char #\newline)) (not (%eq? char #\return)))
          (next! port)
          (skip-line! port))))

    (define (skip-block-comment! port depth)
      (when (%fx> depth 0)
        (let ((char (next! port)))
          (unless (%char? char) (read-failure port "the input ends inside a comment" '()))
          (skip-block-comment! port (cond ((and (%eq? char #\|) (next-is? port #\#)) (%fx- depth 1))
                                          ((and (%eq? char #\#) (next-is? port #\|)) (%fx+ depth 1))
                                          (else depth))))))

    (define (obey-directive! port)
      (if (or (next-is? port #\/) (next-is? port #\space))
          (skip-line! port) ; the first line of a script
          (let ((name (string-foldcase (take-word! port))))
            (cond ((same-characters? name "fold-case") (set-port-flag! port fold-case-flag))
                  ((same-characters? name "no-fold-case") (clear-port-flag! port fold-case-flag))
                  ((not (or (same-characters? name "r6rs") (same-characters? name "chezscheme")))
                   (read-failure port "unknown directive:" (%list name)))))))

    (define (read-language-line port outermost?)
      (let ((language (if (same-characters? (take-word! port) "lang")
                          (let spaces ()
                            (if (or (next-is? port #\space) (next-is? port #\tab))
                                (spaces)
                                (take-word! port)))
                          "")))
        (cond ((same-characters? language "r5rs")
               (set-port-flag! port fold-case-flag)
               (read-item port outermost?))
              ((same-characters? language "sicp") (%list 'import (%list 'schwa 'sicp)))
              (else (read-failure port "a #lang must be r5rs or sicp" '())))))

    ;;; Datum labels. A reference to a datum that is still being read gives the label itself, and the pairs
    ;;; and vectors that may hold one are mended at the end.

    (define label-type (%make-record-type 'label '() 1))
    (define (label? x) (%record-of? x label-type))
    (define unfinished (%eof))

    ;; #f, or a table from numbers to labels.
    (define labels #f)
    (define holders '())

    (define (forget-labels!)
      (set! labels #f)
      (set! holders '()))

    ;; A custom port, or a wait for input, runs other code in the middle of a `read`, and that code may itself read.
    (define (call-outside-read thunk)
      (let ((outer-labels labels)
            (outer-holders holders)
            (text (bytevector-copy (port-buffer token) 0 (port-index token))))
        (let ((result (thunk)))
          (set! labels outer-labels)
          (set! holders outer-holders)
          (%bytevector-copy! (port-buffer token) 0 text 0 (%bytevector-length text))
          (set-port-index! token (%bytevector-length text))
          result)))

    (define (resolve x)
      (let ((datum (if (label? x) (%field-ref x 0 label-type) unfinished)))
        (if (%eq? datum unfinished) x (resolve datum))))

    (define (link head tail)
      (let ((pair (%cons head tail)))
        (when (and labels (or (label? head) (label? tail))) (set! holders (%cons pair holders)))
        pair))

    (define (close-cycles!)
      (do ((rest holders (%cdr rest))) ((null? rest) (forget-labels!))
        (let ((x (%car rest)))
          (if (%pair? x)
              (begin (%set-car! x (resolve (%car x)))
                     (%set-cdr! x (resolve (%cdr x))))
              (do ((i 0 (%fx+ i 1))) ((%fx= i (%vector-length x)))
                (%vector-set! x i (resolve (%vector-ref x i))))))))

    (define (read-label port number)
      (let ((char (next! port)))
        (cond ((%eq? char #\=) (read-labeled port number))
              ((%eq? char #\#)
               (resolve (or (and labels (eq-table-ref labels number #f))
                            (read-failure port "undefined label:" (%list number)))))
              ((and (%char? char) (digit? char) (%fx< number 100000000))
               (read-label port (%fx+ (%fx* number 10) (%fxand (%char->fixnum char) 15))))
              (else (read-failure port "a label is #, up to nine digits, and = or #" '())))))

    (define (read-labeled port number)
      (let ((label (%record label-type unfinished)))
        (unless labels (set! labels (make-eq-table)))
        (eq-table-set! labels number label)
        (let ((datum (read-datum port)))
          (when (%eq? datum label) (read-failure port "a label stands only for itself:" (%list number)))
          (%field-set! label 0 label-type datum)
          datum)))))
