;; From a source file to its forms, by the rules of the compiler's src/reader/decode.ts: UTF-8, or UTF-16 in either
;; byte order, and what cannot be decoded passes only in a comment.
(define-library (schwa internal eval decode)
  (export read-source file-bytes)
  (import (schwa primitives) (scheme base) (scheme file) (scheme read) (only (schwa internal control) raise-error)
          (schwa internal io decode) (only (schwa internal eval tracing) traced-source)
          (only (schwa internal io port) make-port input-flag textual-flag fold-case-flag)
          (only (schwa internal io source) current-line))
  (begin
    (define (file-bytes path)
      (call-with-port (open-binary-input-file path)
        (lambda (port)
          (do ((chunk (read-bytevector 65536 port) (read-bytevector 65536 port))
               (chunks '() (cons chunk chunks)))
              ((eof-object? chunk) (apply bytevector-append (reverse chunks)))))))

    ;; For UTF-16, which byte of each unit is the high one. It goes by the byte order mark or, without one, by the
    ;; zero half of a first ASCII character.
    (define (high-byte-of bytes)
      (and (%fx>= (bytevector-length bytes) 2)
           (let ((first (bytevector-u8-ref bytes 0)) (second (bytevector-u8-ref bytes 1)))
             (cond ((or (and (eq? first #xFF) (eq? second #xFE)) (and (%fx> first 0) (eq? second 0))) 1)
                   ((or (and (eq? first #xFE) (eq? second #xFF)) (and (eq? first 0) (%fx> second 0))) 0)
                   (else #f)))))

    ;; Each decoder calls (put char) for the characters, and (put #f) for what is none.
    (define (decode-utf-8 bytes put)
      (let next ((i 0))
        (when (%fx< i (bytevector-length bytes))
          (let ((byte (bytevector-u8-ref bytes i)))
            (if (%fx< byte #x80)
                (begin (put (integer->char byte)) (next (%fx+ i 1)))
                (let* ((sequence (decode-sequence bytes i (bytevector-length bytes)))
                       (char (sequence-char sequence))
                       (size (sequence-size sequence)))
                  (put (and (or (not (eqv? char #\xFFFD)) (and (eq? byte #xEF) (eq? size 3))) char))
                  (next (%fx+ i size))))))))

    (define (decode-utf-16 bytes high put)
      (define (unit-at i)
        (and (%fx< (%fx+ i 1) (bytevector-length bytes))
             (%fxor (%fxshl (bytevector-u8-ref bytes (%fx+ i high)) 8)
                    (bytevector-u8-ref bytes (%fx+ i (%fx- 1 high))))))
      (define (surrogate? unit first) (and unit (eq? (%fxand unit #xFC00) first)))
      (let next ((i 0))
        (when (%fx< i (bytevector-length bytes))
          (let ((unit (unit-at i)) (following (unit-at (%fx+ i 2))))
            (cond ((and (surrogate? unit #xD800) (surrogate? following #xDC00))
                   (put (integer->char (+ #x10000 (%fxshl (%fxand unit #x3FF) 10) (%fxand following #x3FF))))
                   (next (%fx+ i 4)))
                  (else (put (and unit (not (eq? (%fxand unit #xF800) #xD800)) (integer->char unit)))
                        (next (%fx+ i 2))))))))

    ;; A port on the text, in which each thing that cannot be decoded is the character that (stand-in) gives.
    (define (open-text path bytes fold-case? stand-in)
      (let ((text (open-output-string)) (high (high-byte-of bytes)) (first? #t))
        (define (put char)
          (unless (and first? (eqv? char #\xFEFF)) (write-char (or char (stand-in)) text))
          (set! first? #f))
        (if high (decode-utf-16 bytes high put) (decode-utf-8 bytes put))
        (let ((utf-8 (string->utf8 (get-output-string text)))
              (flags (+ input-flag textual-flag (if fold-case? fold-case-flag 0))))
          (make-port flags utf-8 (bytevector-length utf-8) #f (string-copy path)))))

    (define (read-source path fold-case?)
      (let ((bytes (file-bytes path))) (traced-source path bytes (forms-in path bytes fold-case?))))

    ;; A damaged file is read twice, with different stand-ins. Its forms agree if only comments are damaged.
    (define (forms-in path bytes fold-case?)
      (let* ((damaged? #f)
             (port (open-text path bytes fold-case? (lambda () (set! damaged? #t) #\xFFFD)))
             (again (and damaged? (open-text path bytes fold-case? (lambda () #\xFFFC)))))
        (do ((form (read port) (read port)) (forms '() (cons form forms)))
            ((eof-object? form) (reverse forms))
          (when (and again (not (equal? form (read again))))
            (raise-error 'read #f
                         (string-append path ":" (number->string (current-line port))
                                        ": the form that ends here is not valid "
                                        (if (high-byte-of bytes) "UTF-16" "UTF-8")
                                        "; save the file as UTF-8")
                         '())))))))
