;; test: status=70 stderr=/uncaught\.scm:7:5: error: pay: over budget "rent" #<&budget 12>\n.*in pay/
(import (rnrs))

(define-condition-type &budget &error make-budget budget? (over budget-over))

(define (pay what)
    (raise (condition (make-budget 12) (make-who-condition 'pay) (make-message-condition "over budget")
                      (make-irritants-condition (list what)))))

(display "before\n")
(pay "rent")
