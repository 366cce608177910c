;; Errors on their way between Scheme and JavaScript.
(define-library (schwa internal js errors)
  (import (schwa primitives) (schwa internal core) (schwa internal dynamic) (schwa internal exceptions)
          (only (schwa internal conditions errors) make-error-object error-record? error-kind)
          (only (schwa internal backtrace) show-backtrace) (only (schwa internal io decode) decode-range)
          (only (schwa internal vectors) list->vector) (schwa internal js calls) (schwa internal js put)
          (schwa internal js take))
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

    (define (reported-text) (take-reported! (lambda (bytes count) (decode-range 'js bytes 0 count))))

    ;; The last handler of a call from the host, which began in the dynamic environment `base`.
    (define fail-to-host
      (%noinline
       (lambda (raised base)
         (let* ((frames (%frames))
                (backtrace (begin (show-backtrace frames) (reported-text)))
                (text (begin (show-failure raised) (reported-text)))
                (irritants (list->vector (failure-irritants raised)))
                (cause (if (js-error? raised) (%list (js-error-value raised)) '())))
           (travel-to! base)
           (put-list! (%message/raise) (%cons raised (%cons text (%cons backtrace (%cons irritants cause)))))
           (return-to-host)))))))
