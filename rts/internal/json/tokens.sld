;; Splits JSON text into tokens, straight from the bytes in a port's buffer. A token is a string, a number, a boolean,
;; the symbol `null`, a character of punctuation or the end-of-file object.
(define-library (schwa internal json tokens)
  (import (schwa primitives) (schwa internal core) (schwa internal json errors) (schwa internal sequences)
          (only (schwa internal symbols) string->symbol) (only (schwa internal bytevectors) string->utf8)
          (only (schwa internal strings) make-string slice string string-append) (only (schwa internal numbers) number->string)
          (only (schwa internal io input) check-textual-input) (schwa internal io port) (schwa internal io decode)
          (only (schwa internal io sink) grow-buffer!) (schwa internal io source) (schwa internal json numbers))
  (export make-lexer begin-text! end-text! next-byte skip-byte! next-token! read-key! refuse-token refuse-here)
  (begin
    ;; A place in the text is a count of characters. `origin` is the place that index 0 of the buffer would have, were
    ;; every character one byte.
    (define-record-type lexer
      (new-lexer who port generator origin line line-start token-start last-place scratch count)
      #f
      (who lexer-who)
      (port lexer-port)
      (generator lexer-generator)           ; what fills the port, or #f if it fills itself
      (origin lexer-origin set-lexer-origin!)
      (line lexer-line set-lexer-line!)
      (line-start lexer-line-start set-lexer-line-start!)
      (token-start lexer-token-start set-lexer-token-start!)
      (last-place lexer-last-place set-lexer-last-place!) ; past which the text is too long, or #f
      (scratch lexer-scratch set-lexer-scratch!)
      (count lexer-count set-lexer-count!))

    (define-inline (place lexer) (+ (lexer-origin lexer) (port-index (lexer-port lexer))))

    ;; Where the latest text ended, for lines to go on being counted: #(weak-box-of-port index line column).
    (define latest #f)

    (define (make-lexer who source)
      (define (start port generator line line-start) (new-lexer who port generator 0 line line-start 0 #f (make-string 32) 0))
      (cond ((%procedure? source) (start (make-port 0 (make-buffer 16) 0 #f #f) source 1 0))
            (else
             (check-textual-input who source)
             (let ((index (port-index source)))
               (if (and latest (%eq? (%weak-box-ref (%vector-ref latest 0)) source) (%eq? (%vector-ref latest 1) index))
                   (start source #f (%vector-ref latest 2) (- index (%vector-ref latest 3)))
                   (start source #f 1 index))))))

    (define (begin-text! lexer most-characters)
      (set-lexer-last-place! lexer (and (%fixnum? most-characters) (+ (place lexer) most-characters))))

    (define (end-text! lexer)
      (check-length! lexer 0)
      (let ((port (lexer-port lexer)))
        (unless (lexer-generator lexer)
          (set! latest (%vector (%make-weak-box port) (port-index port) (lexer-line lexer)
                                (- (place lexer) (lexer-line-start lexer)))))))

    ;;; Mistakes

    (define (refuse-at lexer where message)
      (let ((name (port-name (lexer-port lexer))) (column (+ (- where (lexer-line-start lexer)) 1)))
        (raise-json-error (lexer-who lexer)
                          (string-append (if (string? name) (string-append name ", ") "")
                                         "line " (number->string (lexer-line lexer)) ", column " (number->string column) ": "
                                         message))))

    (define (refuse-here lexer message) (refuse-at lexer (place lexer) message))

    (define (refuse-token lexer token expected)
      (refuse-at lexer (lexer-token-start lexer)
                 (string-append "expected " expected ", got "
                                (cond ((eof-object? token) "the end of the text")
                                      ((%char? token) (string #\` token #\`))
                                      ((%string? token) "a string")
                                      ((%eq? token 'null) "null")
                                      ((boolean? token) (if token "true" "false"))
                                      (else "a number")))))

    (define (check-length! lexer unread)
      (when (and (lexer-last-place lexer) (> (+ (place lexer) unread) (lexer-last-place lexer)))
        (refuse-here lexer "the text is longer than json-number-of-character-limit")))

    ;;; Bytes

    ;; Gets more bytes after the unread ones, which all belong to the token at hand. Gives #f at the end.
    (define more!
      (%noinline
       (lambda (lexer)
         (let* ((port (lexer-port lexer)) (before (place lexer)))
           (check-length! lexer (%fxshr (unread-count port) 2))
           (let ((got? (if (lexer-generator lexer) (generate! lexer port) (fill! port))))
             (set-lexer-origin! lexer (- before (port-index port)))
             got?)))))

    (define (generate! lexer port)
      (let ((char (if (port-is? port ended-flag) (%eof) ((lexer-generator lexer)))))
        (cond ((eof-object? char) (set-port-flag! port ended-flag) #f)
              (else (check (%char? char) (lexer-who lexer) "a character from the generator" char)
                    (when (%fx> (port-index port) 0) (shift-unread! port (unread-count port)))
                    (when (%fx> (%fx+ (port-limit port) 4) (%bytevector-length (port-buffer port))) (grow-buffer! port))
                    (let ((bytes (string->utf8 (string char))))
                      (%bytevector-copy! (port-buffer port) (port-limit port) bytes 0 (%bytevector-length bytes))
                      (set-port-limit! port (%fx+ (port-limit port) (%bytevector-length bytes))))
                    #t))))

    ;; The unread byte at this offset, or -1.
    (define (byte-ahead lexer offset)
      (let ((port (lexer-port lexer)))
        (cond ((%fx< offset (unread-count port)) (%bytevector-ref (port-buffer port) (%fx+ (port-index port) offset)))
              ((more! lexer) (byte-ahead lexer offset))
              (else -1))))

    ;; Passes over bytes that `byte-ahead` has seen, unless the port's own procedures have taken them meanwhile.
    (define-inline (pass! lexer count)
      (let ((port (lexer-port lexer))) (when (%fx<= count (unread-count port)) (skip-bytes! port count))))

    (define-syntax is?
      (syntax-rules ()
        ((_ byte char ...) (or (%fx= byte (%char->fixnum char)) ...))))

    ;; Passes over white space, and gives the byte after it, or -1.
    (define-inline (next-byte lexer)
      (let* ((port (lexer-port lexer))
             (byte (if (%fx< (port-index port) (port-limit port)) (%bytevector-ref (port-buffer port) (port-index port)) 0)))
        (if (%fx> byte 32) byte (byte-after-space lexer))))

    (define (byte-after-space lexer)
      (let* ((port (lexer-port lexer)) (buffer (port-buffer port)) (limit (port-limit port)))
        (let scan ((i (port-index port)))
          (if (%fx< i limit)
              (let ((byte (%bytevector-ref buffer i)))
                (cond ((%fx> byte 32) (set-port-index! port i) byte)
                      ((is? byte #\space #\tab #\return) (scan (%fx+ i 1)))
                      ((is? byte #\newline)
                       (set-lexer-line! lexer (+ (lexer-line lexer) 1))
                       (set-lexer-line-start! lexer (+ (lexer-origin lexer) i 1))
                       (scan (%fx+ i 1)))
                      (else (set-port-index! port i) byte)))
              (begin (set-port-index! port i) (if (more! lexer) (byte-after-space lexer) -1))))))

    ;; Passes over the byte that `next-byte` has just given.
    (define-inline (skip-byte! lexer) (skip-bytes! (lexer-port lexer) 1))

    ;;; Tokens

    (define (next-token! lexer)
      (let ((byte (next-byte lexer)))
        (set-lexer-token-start! lexer (place lexer))
        (cond ((is? byte #\") (read-string! lexer))
              ((%index? (%fx- byte 49) 9) (read-digits! lexer))
              ((is? byte #\0 #\-) (read-number! lexer 0))
              ((is? byte #\{ #\[ #\] #\} #\, #\:) (skip-byte! lexer) (%fixnum->char byte))
              ((is? byte #\t) (read-word! lexer "true" #t))
              ((is? byte #\f) (read-word! lexer "false" #f))
              ((is? byte #\n) (read-word! lexer "null" 'null))
              ((%fx< byte 0) (take-eof! (lexer-port lexer)))
              (else (refuse-character lexer)))))

    (define (refuse-character lexer)
      (let ((char (look-at-char (lexer-port lexer))))
        (refuse-here lexer (if (%index? (%fx- (char->integer char) 33) 94)
                               (string-append "unexpected " (string #\` char #\`))
                               (string-append "unexpected character #x" (number->string (char->integer char) 16))))))

    (define (read-word! lexer word value)
      (count-up (i 1 (%string-length word))
        (unless (%fx= (byte-ahead lexer i) (%char->fixnum (%string-ref word i)))
          (refuse-here lexer (string-append "expected " word))))
      (pass! lexer (%string-length word))
      value)

    ;; A short way for the commonest numbers, which are small positive integers.
    (define (read-digits! lexer)
      (let* ((port (lexer-port lexer)) (buffer (port-buffer port)) (limit (port-limit port)))
        (let scan ((i (port-index port)) (n 0))
          (let ((byte (if (%fx< i limit) (%bytevector-ref buffer i) 0)))
            (cond ((and (%index? (%fx- byte 48) 10) (%fx< n 100000000)) (scan (%fx+ i 1) (%fx+ (%fx* n 10) (%fx- byte 48))))
                  ((is? byte #\, #\] #\}) (set-port-index! port i) n)
                  (else (read-number! lexer (%fx- i (port-index port)))))))))

    ;; The first `known` bytes are those of the number.
    (define (read-number! lexer known)
      (let* ((port (lexer-port lexer)) (buffer (port-buffer port)) (start (port-index port)) (limit (port-limit port)))
        (define (finish buffer start end)
          (let ((number (parse-json-number buffer start end)))
            (unless number (refuse-here lexer "malformed number"))
            (set-port-index! port end)
            number))
        (let scan ((i (%fx+ start known)))
          (cond ((%fx< i limit)
                 (let ((byte (%bytevector-ref buffer i)))
                   (if (or (%index? (%fx- byte 48) 10) (is? byte #\. #\- #\+ #\e #\E))
                       (scan (%fx+ i 1))
                       (finish buffer start i))))
                ((more! lexer) (read-number! lexer (%fx- i start)))
                (else (finish (port-buffer port) (port-index port) (port-limit port)))))))

    ;;; Strings, whose characters are gathered in the lexer's `scratch`

    (define (read-string! lexer) (let ((text (gathered! lexer))) (slice 'json-read text 0 (lexer-count lexer))))

    ;; The same few keys come again and again, so the latest are kept by their hashes.
    (define recent-keys #f)

    ;; The key of an object's member as a symbol, where `next-byte` has given a quotation mark.
    (define (read-key! lexer)
      (unless recent-keys (set! recent-keys (allocate 'json-read (%make-vector 256 'null))))
      (set-lexer-token-start! lexer (place lexer))
      (let* ((text (gathered! lexer))
             (count (lexer-count lexer))
             (slot (do ((i 0 (%fx+ i 1)) (hash 0 (%fx+ (%fx* hash 31) (%char->fixnum (%string-ref text i)))))
                       ((%fx= i count) (%fxand hash 255))))
             (recent (%vector-ref recent-keys slot))
             (name (%symbol-name recent)))
        (if (and (%fx= (%string-length name) count)
                 (let same? ((i 0))
                   (or (%fx= i count) (and (%eq? (%string-ref text i) (%string-ref name i)) (same? (%fx+ i 1))))))
            recent
            (let ((symbol (string->symbol (slice 'json-read text 0 count))))
              (%vector-set! recent-keys slot symbol)
              symbol))))

    ;; Takes a string with its quotation marks. Gives the scratch, and leaves the length in `count`.
    (define (gathered! lexer)
      (let ((port (lexer-port lexer)))
        (skip-byte! lexer)
        (let resume ((text (lexer-scratch lexer)) (count 0))
          (let ((buffer (port-buffer port)) (limit (port-limit port)) (room (%string-length text)))
            (let copy ((i (port-index port)) (count count))
              (let ((byte (if (and (%fx< i limit) (%fx< count room)) (%bytevector-ref buffer i) -1)))
                (define (put char) (%string-set! text count char) (resume text (%fx+ count 1)))
                (cond ((and (%index? (%fx- byte 32) 96) (not (is? byte #\" #\\)))
                       (%string-set! text count (%fixnum->char byte))
                       (copy (%fx+ i 1) (%fx+ count 1)))
                      ((and (%fx>= byte 128) (%fx< (%fx+ i 4) limit))
                       (let ((s (decode-sequence buffer i limit)))
                         (%string-set! text count (sequence-char s))
                         (count-as-one! lexer s)
                         (copy (%fx+ i (sequence-size s)) (%fx+ count 1))))
                      ((and (is? byte #\\) (%fx< (%fx+ i 1) limit) (is? (%bytevector-ref buffer (%fx+ i 1)) #\" #\\))
                       (%string-set! text count (%fixnum->char (%bytevector-ref buffer (%fx+ i 1))))
                       (copy (%fx+ i 2) (%fx+ count 1)))
                      (else
                       (set-port-index! port i)
                       (cond ((is? byte #\") (skip-byte! lexer) (set-lexer-count! lexer count) text)
                             ((is? byte #\\) (put (read-escape! lexer)))
                             ((%fx>= byte 128) (put (read-wide! lexer)))
                             ((%fx>= byte 0) (refuse-here lexer "a control character in a string must be escaped"))
                             ((%fx= count room)
                              (set-lexer-scratch! lexer (string-append text text))
                              (resume (lexer-scratch lexer) count))
                             ((more! lexer) (resume text count))
                             (else (refuse-at lexer (lexer-token-start lexer) "this string is never closed")))))))))))

    ;; The bytes of a sequence take one place.
    (define-inline (count-as-one! lexer s) (set-lexer-origin! lexer (- (lexer-origin lexer) (%fx- (sequence-size s) 1))))

    ;; For a sequence that may go past the end of the buffer.
    (define (read-wide! lexer)
      (let* ((port (lexer-port lexer)) (s (decode-sequence (port-buffer port) (port-index port) (port-limit port))))
        (cond ((and (sequence-cut-short? s) (%fx>= (byte-ahead lexer (sequence-size s)) 0)) (read-wide! lexer))
              (else (pass! lexer (sequence-size s))
                    (count-as-one! lexer s)
                    (sequence-char s)))))

    ;; The code in the \uXXXX at this offset, or #f.
    (define (unit-ahead lexer offset)
      (and (is? (byte-ahead lexer offset) #\\)
           (is? (byte-ahead lexer (%fx+ offset 1)) #\u)
           (let next ((k 2) (code 0))
             (if (%fx= k 6)
                 code
                 (let* ((byte (byte-ahead lexer (%fx+ offset k))) (letter (%fx- (%fxor byte 32) 97)))
                   (cond ((%index? (%fx- byte 48) 10) (next (%fx+ k 1) (%fx+ (%fx* code 16) (%fx- byte 48))))
                         ((%index? letter 6) (next (%fx+ k 1) (%fx+ (%fx* code 16) (%fx+ letter 10))))
                         (else #f)))))))

    ;; Half of a surrogate pair is no character, so it becomes U+FFFD, as bad UTF-8 does.
    (define (read-escape! lexer)
      (define (give char size) (pass! lexer size) char)
      (case (%fixnum->char (%fxand (byte-ahead lexer 1) #xFF))
        ((#\" #\\ #\/) => (lambda (char) (give char 2)))
        ((#\b) (give #\backspace 2))
        ((#\f) (give #\xC 2))
        ((#\n) (give #\newline 2))
        ((#\r) (give #\return 2))
        ((#\t) (give #\tab 2))
        (else (let* ((high (or (unit-ahead lexer 0) (refuse-here lexer "malformed escape")))
                     (low (and (%index? (%fx- high #xD800) #x400) (unit-ahead lexer 6))))
                (if (and low (%index? (%fx- low #xDC00) #x400))
                    (give (%fixnum->char (%fx+ (%fxshl (%fx- high #xD7C0) 10) (%fx- low #xDC00))) 12)
                    (give (%fixnum->char (if (%index? (%fx- high #xD800) #x800) replacement high)) 6))))))))
