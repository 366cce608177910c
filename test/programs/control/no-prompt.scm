;; test: status=70 stderr=/^\S*:3:28: error: abort-to-prompt: there is no prompt with the tag #<prompt-tag yield>\n  in inner, \S*:3:28\n  in outer, \S*:4:65\n  in outer, \S*:4:23\n  at top level, \S*:5:7\n$/
(import (scheme base) (schwa control))
(define (inner) (list 1 2  (abort-to-prompt (make-prompt-tag 'yield))))
(define (outer) (list (call-with-prompt 'other (lambda () (list (inner))) list)))
(list (outer))
