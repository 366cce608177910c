;; A port takes a long string in portions, of 1,024 characters. Nothing may depend on where they end.
(import (scheme base) (scheme read) (lib check))

(define (port-after padding text)
  (let ((port (open-input-string (string-append (make-string padding #\space) text))))
    (read-string padding port)
    port))

(define (all next port)
  (let ((item (next port)))
    (if (eof-object? item) '() (cons item (all next port)))))

(do ((padding 1018 (+ padding 1))) ((> padding 1024))
  (check (all read-line (port-after padding "aé\r\n😀\r\rb")) => '("aé" "😀" "" "b"))
  (check (all read (port-after padding "2.5|53 (λ \"😀\")")) => '(2.5 (λ "😀")))
  (check (let ((port (port-after padding "x"))) (list (char-ready? port) (read-string 9 port)))
         => '(#t "x")))

;; A short string or bytevector is copied. A change to a long one shows, once the port gets that far.
(define (last-after-change size)
  (let* ((text (make-string size #\a))
         (bytes (make-bytevector size 1))
         (text-port (open-input-string text))
         (byte-port (open-input-bytevector bytes)))
    (string-fill! text #\😀)
    (bytevector-u8-set! bytes (- size 1) 2)
    (list (string-ref (read-string 9999 text-port) (- size 1))
          (bytevector-u8-ref (read-bytevector 9999 byte-port) (- size 1)))))

(check (last-after-change 1024) => '(#\a 1))
(check (last-after-change 1025) => '(#\😀 2))

(check-report)
