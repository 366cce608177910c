;; SRFI 159: the widths that a terminal gives to characters.
(define-library (srfi 159 unicode)
  (import (scheme base) (schwa internal signatures) (only (schwa internal unicode lookup) value-from)
          (only (schwa internal unicode tables) terminal-widths) (only (srfi 159 base) with each-in-list))
  (export as-unicode unicode-terminal-width)
  (begin
    (define-checked (unicode-terminal-width (text a-string))
      (define size (string-length text))
      (define (after-escape i)
        (cond ((= i size) i) ((char<=? #\@ (string-ref text i) #\~) (+ i 1)) (else (after-escape (+ i 1)))))
      (let next ((i 0) (width 0))
        (cond ((= i size) width)
              ((and (char=? (string-ref text i) #\escape) (< (+ i 1) size) (char=? (string-ref text (+ i 1)) #\[))
               (next (after-escape (+ i 2)) width))
              (else (next (+ i 1) (+ width (value-from terminal-widths (char->integer (string-ref text i)))))))))

    (define (as-unicode . items) (with ((string-width unicode-terminal-width)) (each-in-list items)))))
