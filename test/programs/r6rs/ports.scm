;; Transcoders, custom ports and positions, in memory.
(import (rnrs) (rnrs mutable-strings) (lib check)
        (only (scheme base) read-line write-string open-input-bytevector open-output-string get-output-string))

(define (utf-8 . options) (apply make-transcoder (utf-8-codec) options))
(define (repeated count text) (apply string-append (vector->list (make-vector count text))))

(check (bytevector->string #vu8(97 13 10 98 13 194 133 99 226 128 168 13) (utf-8 'lf)) => "a\nb\nc\n\n")
(check (bytevector->string #vu8(97 255 239 191 189 240 159 152) (utf-8)) => "a\xFFFD;\xFFFD;\xFFFD;")
(check (bytevector->string #vu8(97 255 239 191 189 240 159 152) (utf-8 'none 'ignore)) => "a\xFFFD;")
(check (bytevector->string #vu8(255 254 61 216 0 222) (make-transcoder (utf-16-codec))) => "\x1F600;")
(check (string->bytevector "\x1F600;\n" (make-transcoder (utf-16-codec) 'crlf))
       => #vu8(254 255 216 61 222 0 0 13 0 10))
(check (string->bytevector "é€" (make-transcoder (latin-1-codec))) => #vu8(233 63))

(let ((text (repeated 700 "aé€\x1F600;\n")) (wide (make-transcoder (utf-16-codec) 'crnel)))
  (check (string=? (bytevector->string (string->bytevector text wide) wide) text) => #t))

;; The text before an invalid byte is read, and so is the text after it.
(let ((port (transcoded-port (open-input-bytevector #vu8(97 255 98)) (utf-8 'none 'raise))))
  (check (get-char port) => #\a)
  (check (guard (e ((i/o-decoding-error? e) (eq? (i/o-error-port e) port))) (get-char port)) => #t)
  (check (read-line port) => "b"))

(check (guard (e ((i/o-encoding-error? e) (i/o-encoding-error-char e)))
         (string->bytevector "€" (make-transcoder (latin-1-codec) 'lf 'raise)))
       => #\€)

;;; Positions

(let ((port (open-bytevector-input-port (string->utf8 "é\r\n€z") (utf-8 'lf))))
  (check (get-line port) => "é")
  (check (port-position port) => 4)
  (check (get-string-all port) => "€z")
  (set-port-position! port 4)
  (check (get-char port) => #\€))

(let ((port (open-string-input-port (string-append (repeated 1500 "é") "end"))))
  (get-string-n port 1200)
  (check (port-position port) => 1200)
  (set-port-position! port 1500)
  (check (list (get-datum port) (port-eof? port)) => '(end #t))
  (check (guard (e ((i/o-invalid-position-error? e) (i/o-error-position e))) (set-port-position! port 1504))
         => 1504))

(let-values (((port take) (open-bytevector-output-port)))
  (put-bytevector port #vu8(9 0 0 3 4) 1)
  (set-port-position! port 1)
  (put-u8 port 2)
  (check (port-position port) => 2)
  (check (take) => #vu8(0 2 3 4))
  (check (take) => #vu8()))

(let ((port (open-output-string)))
  (put-string port "añb€c")
  (set-port-position! port 1)
  (put-string port "n€")
  (check (list (port-position port) (get-output-string port)) => '(3 "an€€c")))

;;; Custom ports

(define (trickle text before-each)
  (let ((at 0))
    (make-custom-textual-input-port
     "trickle"
     (lambda (buffer start count)
       (before-each)
       (cond ((= at (string-length text)) 0)
             (else (string-set! buffer start (string-ref text at)) (set! at (+ at 1)) 1)))
     (lambda () (list at))
     (lambda (position) (set! at (car position)))
     #f)))

(let ((port (trickle "abc" values)))
  (get-char port)
  (lookahead-char port)
  (let ((position (port-position port)))
    (check (get-string-all port) => "bc")
    (set-port-position! port position)
    (check (get-char port) => #\b)))

(check (read (trickle "(alpha #0=\"beta\" #0#)" (lambda () (read (open-string-input-port "(other #0=x)")))))
       => '(alpha "beta" "beta"))

;; What was read ahead outlasts a write.
(let* ((log '())
       (port (make-custom-binary-input/output-port
              "socket"
              (lambda (bytes start count) (bytevector-copy! #vu8(1 2 3) 0 bytes start 3) 3)
              (lambda (bytes start count) (set! log (cons (bytevector-u8-ref bytes start) log)) 1)
              #f #f (lambda () (set! log (cons 'closed log))))))
  (check (get-u8 port) => 1)
  (put-bytevector port #vu8(7 8))
  (check (list (input-port? port) (output-port? port) (get-bytevector-n port 3)) => '(#t #t #vu8(2 3 1)))
  (close-port (transcoded-port port (native-transcoder)))
  (check log => '(closed 8 7))
  (check-refused (get-u8 port) (port-position port)))

(check-error (get-u8 (make-custom-binary-input-port "liar" (lambda (bytes start count) (+ count 1)) #f #f #f)))
(check-refused (get-char (open-input-bytevector #vu8())) (put-string (open-output-string) "abc" 2 2)
               (transcoded-port (open-output-string) (native-transcoder)) (make-transcoder (utf-8-codec) 'lfcr))

(display "in ")
(put-bytevector (standard-output-port) (string->utf8 "their "))
(write-string "order\n" (transcoded-port (standard-output-port) (native-transcoder)))
(check-report)
