;; Tells `schwa test` the result of each test, whichever runner ran it. A result is one datum in the file that
;; SCHWA_TEST_RESULTS names, which src/cli/test/results.ts reads: its kind, and for a failure also its file, line
;; and title, and then a label and a text for each thing that is known of it.
(define-library (schwa internal testing results)
  (import (scheme base) (scheme file) (scheme process-context) (scheme write)
          (schwa internal describe) (schwa internal testing runner))
  (export record-result! record-bad-count!)
  (begin
    (define results #f)

    (define (record! result)
      (unless results
        (let ((path (get-environment-variable "SCHWA_TEST_RESULTS")))
          (set! results (if path (open-output-file path) (current-error-port)))))
      (write result results)
      (newline results))

    (define (title-of names)
      (let ((port (open-output-string)))
        (let next ((names names) (separator ""))
          (cond ((null? names) (get-output-string port))
                ((equal? (car names) "") (next (cdr names) separator))
                (else (display separator port)
                      (display (car names) port)
                      (next (cdr names) ": "))))))

    (define (record-result! runner)
      (define (fact label property show)
        (let ((entry (assq property (test-result-alist runner))))
          (if entry (list label (show (cdr entry))) '())))
      (define (show-raised x) (if (error-object? x) (description-of x) (shown x)))
      (let ((kind (test-result-kind runner)))
        (record! (if (memq kind '(fail xpass))
                     `(,kind ,(test-result-ref runner 'source-file)
                             ,(test-result-ref runner 'source-line)
                             ,(title-of (append (test-runner-group-path runner) (list (test-runner-test-name runner))))
                             ,@(fact "test" 'source-form shown-code)
                             ,@(fact "expected" 'expected-value shown)
                             ,@(fact "expected" 'expected-error
                                     (lambda (type) (if (procedure? type) "an error of the given type" "an error")))
                             ,@(fact "actual" 'actual-value shown)
                             ,@(fact "raised" 'actual-error show-raised))
                     (list kind)))))

    (define (record-bad-count! runner actual expected)
      (define (tests count) (string-append (number->string count) (if (eqv? count 1) " test" " tests")))
      (record! (list 'fail #f #f (title-of (test-runner-group-path runner))
                     "expected" (tests expected) "actual" (tests actual))))))
