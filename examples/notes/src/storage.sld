;; Lists of texts, as JSON: in the browser's local storage, and on the server.
(define-library (storage)
  (import (scheme base) (schwa js))
  (export saved-texts save-texts! fetch-texts)
  (begin
    (define json (js-global "JSON"))
    (define (storage) (js-global "localStorage"))

    ;; Gives #f if nothing has been saved.
    (define (saved-texts key)
      (let ((saved (js-invoke (storage) "getItem" key)))
        (and (string? saved) (vector->list (js-invoke json "parse" saved)))))

    (define (save-texts! key texts)
      (js-invoke (storage) "setItem" key (js-invoke json "stringify" texts)))

    (define (fetch-texts url)
      (let ((response (js-await ((js-global "fetch") url))))
        (unless (js-ref response "ok")
          (error (string-append "status " (number->string (js-ref response "status")))))
        (vector->list (js-await (js-invoke response "json")))))))
