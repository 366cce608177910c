;; The default runner of SRFI 64, which prints failures and a summary on the current output port.
(define-library (schwa internal testing simple)
  (import (schwa primitives) (scheme base) (scheme write) (schwa internal testing runner))
  (export test-runner-simple test-on-test-begin-simple test-on-test-end-simple test-on-group-begin-simple
          test-on-group-end-simple test-on-bad-count-simple test-on-bad-end-name-simple test-on-final-simple)
  (begin
    (define (test-runner-simple)
      (let ((runner (test-runner-null)))
        (test-runner-on-test-begin! runner test-on-test-begin-simple)
        (test-runner-on-test-end! runner test-on-test-end-simple)
        (test-runner-on-group-begin! runner test-on-group-begin-simple)
        (test-runner-on-group-end! runner test-on-group-end-simple)
        (test-runner-on-bad-count! runner test-on-bad-count-simple)
        (test-runner-on-bad-end-name! runner test-on-bad-end-name-simple)
        (test-runner-on-final! runner test-on-final-simple)
        runner))

    ;; `schwa test` prints a report of its own.
    (define (show-line . items)
      (unless (%under-test?)
        (for-each display items)
        (newline)))

    (define (test-on-test-begin-simple runner) (check-runner 'test-on-test-begin-simple runner))
    (define (test-on-group-end-simple runner) (check-runner 'test-on-group-end-simple runner))

    (define (test-on-group-begin-simple runner name count)
      (check-runner 'test-on-group-begin-simple runner)
      (when (null? (groups runner)) (show-line "%%%% Starting test " name)))

    (define (test-on-test-end-simple runner)
      (check-runner 'test-on-test-end-simple runner)
      (case (and (not (%under-test?)) (test-result-kind runner))
        ((fail) (show-result "FAIL " runner))
        ((xpass) (show-result "XPASS " runner))))

    (define (show-result verdict runner)
      (define (show-property label name)
        (let ((entry (assq name (test-result-alist runner))))
          (when entry
            (display label)
            (write (cdr entry))
            (newline))))
      (display verdict)
      (for-each (lambda (name) (display name) (display ": ")) (test-runner-group-path runner))
      (let ((name (test-runner-test-name runner)))
        (show-line (if (equal? name "") "(unnamed)" name)))
      (show-property "  form:     " 'source-form)
      (show-property "  expected: " 'expected-value)
      (show-property "  got:      " 'actual-value)
      (show-property "  raised:   " 'actual-error))

    (define (test-on-bad-count-simple runner actual expected)
      (check-runner 'test-on-bad-count-simple runner)
      (show-line "*** The group " (test-runner-test-name runner) " ran " actual " tests, not " expected))

    (define (test-on-bad-end-name-simple runner begin-name end-name)
      (check-runner 'test-on-bad-end-name-simple runner)
      (%fail 'test-end "the name is not that of the group (begun, ended):" begin-name end-name))

    ;; Scripts that drive SRFI 64 suites look for these labels, which are DejaGnu's.
    (define (test-on-final-simple runner)
      (define (show-count label count) (when (> count 0) (show-line label count)))
      (check-runner 'test-on-final-simple runner)
      (show-line "# of expected passes      " (test-runner-pass-count runner))
      (show-count "# of expected failures    " (test-runner-xfail-count runner))
      (show-count "# of unexpected successes " (test-runner-xpass-count runner))
      (show-count "# of unexpected failures  " (test-runner-fail-count runner))
      (show-count "# of skipped tests        " (test-runner-skip-count runner)))))
