;; A program that gets its printers from R6RS writes that report's notation.
(import (rnrs))

(define data
  (list #vu8(1 2) #\nul #\esc #\vtab #\page #\delete (map string->symbol '("a b" "1x" "λ" "+" "a|b")) "\t"))

(write data)
(newline)
(display (equal? (read (open-string-input-port (call-with-string-output-port (lambda (p) (put-datum p data))))) data))
(newline)
