;; The only guard of a program, around code that can do nothing but fail, still goes on to what follows it.
(import (scheme base) (scheme write))

(write (guard (e (#t 'caught)) (error "no")))
(write (guard (e (#t 'again)) (vector-ref (vector) (string-length "x"))))
(newline)
