;; Prints the four normalization forms of each line of its input.
(import (rnrs))

(do ((line (get-line (current-input-port)) (get-line (current-input-port)))) ((eof-object? line))
  (for-each (lambda (normalize) (display (normalize line)) (newline))
            (list string-normalize-nfc string-normalize-nfd string-normalize-nfkc string-normalize-nfkd)))
