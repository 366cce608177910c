;; The bits of exact integers, R6RS libraries 11.4.
(define-library (rnrs arithmetic bitwise)
  (import (schwa primitives) (schwa internal core) (schwa internal bits operations)
          (only (schwa internal bits common) bitwise-and bitwise-ior bitwise-xor bitwise-not bitwise-if))
  (export bitwise-and bitwise-arithmetic-shift bitwise-arithmetic-shift-left bitwise-arithmetic-shift-right
          bitwise-bit-count bitwise-bit-field bitwise-bit-set? bitwise-copy-bit bitwise-copy-bit-field
          bitwise-first-bit-set bitwise-if bitwise-ior bitwise-length bitwise-not bitwise-reverse-bit-field
          bitwise-rotate-bit-field bitwise-xor)
  (begin
    (define-inline (amount who count)
      (check (%num>= who count 0) who "a count that is not negative" count)
      count)

    (define-operations who
      ((bitwise-bit-count n) (signed-bit-count who n))
      ((bitwise-length n) (bit-length who n))
      ((bitwise-first-bit-set n) (lowest-bit who n))
      ((bitwise-bit-set? n index) (bit-at? who index n))
      ((bitwise-copy-bit n index bit) (with-bit who index n (bit->boolean who bit)))
      ((bitwise-bit-field n start end) (extract-field who n start end))
      ((bitwise-copy-bit-field to start end from) (replace-field who to from start end))
      ((bitwise-arithmetic-shift n count) (%shift who n count))
      ((bitwise-arithmetic-shift-left n count) (%shift who n (amount who count)))
      ((bitwise-arithmetic-shift-right n count) (%shift who n (- 0 (amount who count))))
      ((bitwise-rotate-bit-field n start end count) (rotate-field who n (amount who count) start end))
      ((bitwise-reverse-bit-field n start end) (reverse-field who n start end)))))
