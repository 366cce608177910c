;; Printing characters, strings and symbols so that any R7RS reader gets them back, or in a program written to
;; R6RS any reader of that.
(define-library (schwa internal io atoms)
  (export put-char-literal! put-string-literal! put-symbol-literal!)
  (import (schwa primitives) (schwa internal core) (schwa internal io notation) (schwa internal io sink))
  (begin
    (define (put-hex! port code)
      (when (%fx> code 15) (put-hex! port (%fxshr code 4)))
      (put-char! port (%string-ref "0123456789abcdef" (%fxand code 15))))

    ;; Control characters and whitespace.
    (define (invisible? char)
      (let ((code (%char->fixnum char)))
        (or (%fx<= code 32)
            (and (%fx>= code 127) (or (%fx< code 160) (whitespace? char))))))

    (define (put-char-literal! port char)
      (put-string! port "#\\")
      (if (invisible? char)
          (let find ((names (if (%writes-r6rs?) r6rs-character-names character-names)))
            (cond ((null? names) (put-char! port #\x) (put-hex! port (%char->fixnum char)))
                  ((%eq? (%cdr (%car names)) char) (put-string! port (%car (%car names))))
                  (else (find (%cdr names)))))
          (put-char! port char)))

    (define (put-quoted! port text mark)
      (put-char! port mark)
      (do ((i 0 (%fx+ i 1))) ((%fx= i (%string-length text)))
        (let ((char (%string-ref text i)))
          (cond ((or (%eq? char mark) (%eq? char #\\)) (put-char! port #\\) (put-char! port char))
                ((or (%eq? char #\space) (not (invisible? char))) (put-char! port char))
                ((char->escape char) => (lambda (letter) (put-char! port #\\) (put-char! port letter)))
                (else (put-string! port "\\x") (put-hex! port (%char->fixnum char)) (put-char! port #\;)))))
      (put-char! port mark))

    (define (put-string-literal! port string) (put-quoted! port string #\"))

    (define (put-symbol-literal! port symbol)
      (let ((name (%symbol-name symbol)))
        (cond ((identifier? name) (put-string! port name))
              ((and (%writes-r6rs?) (%fx> (%string-length name) 0)) (put-escaped! port name))
              (else (put-quoted! port name #\|)))))

    ;; R6RS has no bars. A first character that could start a number is escaped too.
    (define (put-escaped! port name)
      (do ((i 0 (%fx+ i 1))) ((%fx= i (%string-length name)))
        (let ((char (%string-ref name i)))
          (if (and (subsequent? char)
                   (or (%fx> i 0) (not (or (digit? char) (case char ((#\+ #\- #\. #\@) #t) (else #f))))))
              (put-char! port char)
              (begin (put-string! port "\\x") (put-hex! port (%char->fixnum char)) (put-char! port #\;))))))

    ;;; Identifiers, by the grammar of R7RS 7.1.1. Going by it, and not by what fails to parse as a number,
    ;;; keeps the number parser out of programs that only print.

    (define (subsequent? char)
      (and (%fx< 32 (%char->fixnum char))
           (if (%writes-r6rs?) (not (invisible? char)) (%fx< (%char->fixnum char) 127))
           (case char
             ((#\( #\) #\[ #\] #\{ #\} #\" #\; #\' #\` #\, #\| #\\ #\#) #f)
             (else #t))))

    (define (identifier? name)
      (let ((size (%string-length name)))
        (and (%fx> size 0)
             (let next ((i 0))
               (or (%fx= i size) (and (subsequent? (%string-ref name i)) (next (%fx+ i 1)))))
             (case (%string-ref name 0)
               ((#\+ #\-) (or (%fx= size 1) (and (unlike-digits? name 1) (not (like-signed-word? name)))))
               (else (unlike-digits? name 0))))))

    ;; Whether the name, from i on, starts with neither a digit, nor a dot and a digit, nor a last dot.
    (define (unlike-digits? name i)
      (let ((i (if (%eq? (%string-ref name i) #\.) (%fx+ i 1) i)))
        (and (%fx< i (%string-length name)) (not (digit? (%string-ref name i))))))

    ;; +i, and whatever starts like +inf.0 or +nan.0, in either case and with either sign.
    (define (like-signed-word? name)
      (define (follows-sign? word)
        (and (%fx> (%string-length name) (%string-length word))
             (let next ((i 0))
               (or (%fx= i (%string-length word))
                   (and (%fx= (%fxor (%char->fixnum (%string-ref name (%fx+ i 1))) 32)
                              (%char->fixnum (%string-ref word i)))
                        (next (%fx+ i 1)))))))
      (or (and (%fx= (%string-length name) 2) (follows-sign? "i"))
          (follows-sign? "inf.0")
          (follows-sign? "nan.0")))))
