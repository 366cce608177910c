;; The tokens of `read` that hold text: numbers, symbols, strings and characters. The syntax is that of the
;; compiler's default reader, in src/reader; one corpus of cases holds the two together.
(define-library (schwa internal io lexer)
  (export token read-failure peek look-ahead next! next-is? take-word! take-name! dot
          read-string-literal read-barred-symbol read-character read-number-or-symbol read-prefixed-number)
  (import (schwa primitives) (schwa internal core) (schwa internal control)
          (only (schwa internal numbers) parse-number)
          (only (schwa internal strings) string-append)
          (only (schwa internal symbols) string->symbol)
          (only (schwa internal equal) same-characters?)
          (only (schwa internal unicode) string-foldcase)
          (schwa internal io port) (schwa internal io decode) (schwa internal io notation)
          (schwa internal io sink) (schwa internal io source))
  (begin
    ;;; The text of the current token. One buffer does, since `call-outside-read` sets it aside to run other code.

    (define token (make-memory-sink textual-flag))

    (define (start-token!) (set-port-index! token 0))
    (define (token-text) (decode-range 'read (port-buffer token) 0 (port-index token)))

    (define (read-failure port message irritants)
      (let ((line (and (port-name port) (current-line port))))
        (start-token!)
        (when line
          (put-string! token (port-name port))
          (put-string! token ", line ")
          (put-fixnum! token line)
          (put-string! token ": "))
        (put-string! token message)
        (raise-error 'read 'read (token-text) irritants)))

    ;;; Characters. These are kept out of line for size; the loops that matter use the inline ones.

    (define peek (%noinline (lambda (port) (look-at-char port))))
    (define next! (%noinline (lambda (port) (take-char! port))))

    ;; Takes the next character if it is this one.
    (define (next-is? port char)
      (and (%eq? (peek port) char) (begin (skip-bytes! port 1) #t)))

    (define (delimiter? char)
      (or (not (%char? char))
          (case char
            ((#\( #\) #\[ #\] #\" #\; #\|) #t)
            (else (whitespace? char)))))

    ;; Adds to the token up to a delimiter or `stop`.
    (define (extend-token! port stop)
      (let ((char (look-at-char port)))
        (unless (or (delimiter? char) (%eq? char stop))
          (put-char! token (take-char! port))
          (extend-token! port stop))))

    ;; Most words are of these bytes, and end within the buffer, so they need not go through the token.
    (define-inline (usual-in-word? byte)
      (or (between? byte 97 122) (between? byte 42 58) (between? byte 60 90) (%fx= byte 33) (%fx= byte 95)))

    (define (take-until! port stop)
      (let ((buffer (port-buffer port)) (start (port-index port)) (limit (port-limit port)))
        (let scan ((end start))
          (let ((byte (if (%fx< end limit) (%bytevector-ref buffer end) 0)))
            (cond ((usual-in-word? byte) (scan (%fx+ end 1)))
                  ((or (%fx= byte 32) (%fx= byte 41) (%fx= byte 10))
                   (set-port-index! port end)
                   (decode-range 'read buffer start end))
                  (else (start-token!)
                        (extend-token! port stop)
                        (token-text)))))))

    (define (take-word! port) (take-until! port #f))

    ;; The rest of a boolean, which a # ends too.
    (define (take-name! port) (take-until! port #\#))

    (define (fold-if-asked port text)
      (if (port-is? port fold-case-flag) (string-foldcase text) text))

    ;;; Hexadecimal

    ;; Adds a digit to a code, or gives #f. A code that is too large stays too large.
    (define (add-hex-digit code char)
      (let ((digit (and (%char? char)
                        (let ((lower (%fxor (%char->fixnum char) 32)))
                          (cond ((digit? char) (%fxand lower 15))
                                ((between? lower 97 102) (%fx- lower 87))
                                (else #f))))))
        (and digit (if (%fx> code #x10FFFF) code (%fx+ (%fxshl code 4) digit)))))

    (define (scalar-value port code)
      (if (or (%fx> code #x10FFFF) (between? code #xD800 #xDFFF))
          (read-failure port "a hex code is not that of a character" '())
          (%fixnum->char code)))

    (define (hex-mark? char) (or (%eq? char #\x) (%eq? char #\X)))

    ;; What follows \x.
    (define (read-hex-escape port)
      (let more ((code (add-hex-digit 0 (next! port))))
        (cond ((not code) (read-failure port "a hex escape is \\x, hex digits and a semicolon" '()))
              ((next-is? port #\;) (scalar-value port code))
              (else (more (add-hex-digit code (next! port)))))))

    ;;; Strings, and symbols between bars

    (define (read-quoted port mark)
      (start-token!)
      (let more ()
        (let ((char (take-char! port)))
          (cond ((%eq? char mark) (token-text))
                (else
                 (cond ((not (%char? char))
                        (read-failure port "the input ends before a closing" (%list mark)))
                       ((%eq? char #\\) (read-escape! port mark))
                       ((and (%eq? char #\return) (%eq? mark #\"))
                        (next-is? port #\newline)
                        (put-char! token #\newline))
                       (else (put-char! token char)))
                 (more))))))

    (define (read-escape! port mark)
      (let ((char (next! port)))
        (cond ((hex-mark? char) (put-char! token (read-hex-escape port)))
              ((or (%eq? char #\\) (%eq? char #\") (%eq? char #\|)) (put-char! token char))
              ((escape->char char) => (lambda (meaning) (put-char! token meaning)))
              ((not (and (%eq? mark #\") (skip-continuation! port char)))
               (read-failure port "unknown escape:" (%list char))))))

    ;; Passes the spaces and the line ending after a backslash, and the next line's indentation.
    (define (skip-continuation! port char)
      (case char
        ((#\newline #\return #\x85 #\x2028)
         (when (and (%eq? char #\return) (or (%eq? (peek port) #\newline) (%eq? (peek port) #\x85)))
           (next! port))
         (let indentation ()
           (if (or (next-is? port #\space) (next-is? port #\tab)) (indentation) #t)))
        ((#\xB #\xC #\x2029 #\xFEFF) #f)
        (else (and (%char? char) (whitespace? char) (skip-continuation! port (next! port))))))

    (define (read-string-literal port) (read-quoted port #\"))
    (define (read-barred-symbol port) (string->symbol (read-quoted port #\|)))

    ;;; Characters

    (define r6rs-character-names
      '(("nul" . #\null) ("linefeed" . #\newline) ("vtab" . #\xB) ("page" . #\xC) ("esc" . #\escape)))

    (define (named-character name names)
      (and (%pair? names)
           (if (same-characters? (%car (%car names)) name)
               (%cdr (%car names))
               (named-character name (%cdr names)))))

    (define (hex-character port name)
      (and (hex-mark? (%string-ref name 0))
           (let more ((i 1) (code 0))
             (and code
                  (if (%fx= i (%string-length name))
                      (scalar-value port code)
                      (more (%fx+ i 1) (add-hex-digit code (%string-ref name i))))))))

    ;; What follows #\.
    (define (read-character port)
      (let ((first (next! port)))
        (cond ((not (%char? first)) (read-failure port "the input ends after #\\" '()))
              ((or (delimiter? first) (delimiter? (peek port)) (%eq? (peek port) #\#)) first)
              (else (start-token!)
                    (put-char! token first)
                    (extend-token! port #\#)
                    (let ((name (fold-if-asked port (token-text))))
                      (or (hex-character port name)
                          (named-character name character-names)
                          (named-character name r6rs-character-names)
                          (read-failure port "unknown character name:" (%list name))))))))

    ;;; Numbers

    ;; The unread byte this far ahead, as a character, or the end of the file.
    (define (look-ahead port distance)
      (cond ((%fx< distance (unread-count port))
             (%fixnum->char (%bytevector-ref (port-buffer port) (%fx+ (port-index port) distance))))
            ((fill! port) (look-ahead port distance))
            (else (%eof))))

    ;; A bar ends a word, unless the whole is a number with mantissa widths. There are two at most.
    (define (number-with-widths port word)
      (let scan ((size 0) (bars 0))
        (let ((char (look-ahead port size)))
          (cond ((%eq? char #\|) (and (%fx< bars 2) (scan (%fx+ size 1) (%fx+ bars 1))))
                ((and (not (delimiter? char)) (%fx< (%char->fixnum char) #x80)) (scan (%fx+ size 1) bars))
                (else (let* ((start (port-index port))
                             (rest (decode-range 'read (port-buffer port) start (%fx+ start size)))
                             (number (parse-number (string-append word rest) 10)))
                        (when number (skip-bytes! port size))
                        number))))))

    (define (word->number port word)
      (or (and (%eq? (peek port) #\|) (number-with-widths port word))
          (parse-number word 10)))

    ;; What follows a # that starts nothing else.
    (define (read-prefixed-number port)
      (let ((word (string-append "#" (take-word! port))))
        (or (word->number port word)
            (read-failure port "not a number or any other datum:" (%list word)))))

    ;;; Words

    ;; Stands for a lone period.
    (define dot (%list 'dot))

    (define (starts-number? char) (or (digit? char) (%eq? char #\+) (%eq? char #\-) (%eq? char #\.)))

    (define (read-number-or-symbol port first)
      (let ((word (take-until! port #\\)))
        (cond ((or (not (starts-number? first)) (%eq? (peek port) #\\)) (read-symbol port word))
              ((word->number port word))
              ((same-characters? word ".") dot)
              ;; Only a zero denominator makes a word a number when inexact, and not when exact.
              ((parse-number (string-append "#i" word) 10)
               (read-failure port "the denominator is zero:" (%list word)))
              (else (read-symbol port word)))))

    ;; A hex escape may follow the word. It holds a semicolon, which starts no comment there.
    (define (read-symbol port word)
      (string->symbol
       (if (%eq? (peek port) #\\)
           (let ((name (make-memory-sink textual-flag)))
             (let more ((word word))
               (put-string! name (checked-spelling port word))
               (cond ((not (next-is? port #\\)) (decode-range 'read (port-buffer name) 0 (port-index name)))
                     ((hex-mark? (next! port))
                      (put-char! name (read-hex-escape port))
                      (more (take-until! port #\\)))
                     (else (read-failure port "unexpected backslash" '())))))
           (checked-spelling port word))))

    (define (checked-spelling port word)
      (do ((i 0 (%fx+ i 1))) ((%fx= i (%string-length word)) (fold-if-asked port word))
        (when (accident? (%char->fixnum (%string-ref word i)))
          (read-failure port "a symbol without bars cannot hold" (%list (%string-ref word i))))))

    ;; A word processor's quotation marks, and what cannot be seen.
    (define (accident? code)
      (and (not (between? code 32 126))
           (or (%fx< code #xA0)
               (between? code #x202A #x202E)
               (between? code #x2066 #x2069)
               (case code
                 ((#x2018 #x2019 #x201A #x201C #x201D #x201E #xAD #x200B #x200E #x200F #x2060) #t)
                 (else #f)))))))
