;; test: own-host
;; A fiber that awaits a JavaScript promise lets the others run.
(import (scheme base) (scheme write) (schwa js) (schwa fibers))
(define done (make-channel))
(define (after ms) (js-await (js-new (js-global "Promise") (lambda (resolve reject) ((js-global "setTimeout") resolve ms ms)))))
(for-each (lambda (ms) (spawn-fiber (lambda () (put-message done (after ms))))) '(400 10))
(let* ((first (get-message done)) (second (get-message done))) (write (list first second)) (newline))
