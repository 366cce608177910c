;; Errors on their way between Scheme and JavaScript.
(define-library (schwa internal js errors)
  (import (schwa primitives) (schwa internal core) (schwa internal dynamic) (schwa internal exceptions)
          (only (schwa internal conditions errors) make-error-object error-record? error-kind)
          (only (schwa internal report) show-message) (only (schwa internal backtrace) show-backtrace)
          (schwa internal io port) (only (schwa internal io sink) standard-error)
          (only (schwa internal io decode) decode-range) (only (schwa internal vectors) list->vector)
          (schwa internal js put) (schwa internal js take) (schwa internal js requests))
  (export js-error? js-error-value take-failure! fail-to-host)
  (begin
    ;; The kind of such an error object is a list of what JavaScript threw.
    (define (js-error? x) (and (error-record? x) (%pair? (error-kind x))))

    (define (js-error-value x)
      (check (js-error? x) 'js-error-value "an error from JavaScript" x)
      (%car (error-kind x)))

    ;; The object to raise for a failure in the host's message.
    (define (take-failure!)
      (let* ((thrown (take-value!)) (text (take-value!)))
        (if (%string? text) (make-error-object (%list thrown) #f text '()) thrown)))

    ;; What a part of the report of an uncaught error would print. Standard error is empty between operations.
    (define (reported show)
      (show)
      (let ((end (port-index standard-error)))
        (set-port-index! standard-error 0)
        (decode-range 'js (port-buffer standard-error) 0 end)))

    ;; The last handler of a call from the host, which began in the dynamic environment `base`.
    (define fail-to-host
      (%noinline
       (lambda (raised base)
         (let* ((frames (%frames))
                (backtrace (reported (lambda () (show-backtrace frames))))
                (text (reported (lambda () (call-with-report-parts raised show-message))))
                (irritants (list->vector (if (error-object? raised) (error-object-irritants raised) '()))))
           (travel-to! base)
           (if (js-error? raised)
               (put-message! (%message/raise) 0 raised text backtrace irritants (js-error-value raised))
               (put-message! (%message/raise) 0 raised text backtrace irritants))
           (return-to-host)))))))
