;; What the reader and the printer both know about how characters are spelled.
(define-library (schwa internal io notation)
  (export character-names r6rs-character-names whitespace? digit? between? escape->char char->escape)
  (import (schwa primitives) (schwa internal core))
  (begin
    ;; The names of R7RS.
    (define character-names
      '(("space" . #\space) ("newline" . #\newline) ("tab" . #\tab) ("return" . #\return)
        ("null" . #\null) ("alarm" . #\alarm) ("backspace" . #\backspace) ("escape" . #\escape)
        ("delete" . #\delete)))

    (define r6rs-character-names
      (%cons '("nul" . #\null)
             (%cons '("esc" . #\escape) (%cons '("vtab" . #\xB) (%cons '("page" . #\xC) character-names)))))

    (define (between? code low high) (and (%fx<= low code) (%fx<= code high)))

    (define (digit? char) (between? (%char->fixnum char) 48 57))

    ;; Unicode's White_Space property, as in R6RS, and the byte order marks that joining files leaves.
    (define (whitespace? char)
      (let ((code (%char->fixnum char)))
        (if (%fx< code #x80)
            (or (%fx= code 32) (between? code 9 13))
            (or (between? code #x2000 #x200A)
                (case code
                  ((#x85 #xA0 #x1680 #x2028 #x2029 #x202F #x205F #x3000 #xFEFF) #t)
                  (else #f))))))

    ;; The letters that follow a backslash for the codes from 7 to 13.
    (define escape-letters "abtnvfr")

    (define (escape->char letter)
      (let find ((i 0))
        (and (%fx< i (%string-length escape-letters))
             (if (%eq? (%string-ref escape-letters i) letter)
                 (%fixnum->char (%fx+ i 7))
                 (find (%fx+ i 1))))))

    ;; \v and \f are not printed, since R7RS lacks them.
    (define (char->escape char)
      (let ((code (%char->fixnum char)))
        (and (or (between? code 7 10) (%fx= code 13))
             (%string-ref escape-letters (%fx- code 7)))))))
