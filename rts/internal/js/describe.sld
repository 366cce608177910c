;; How each side shows the other's values: what a handle tells JavaScript, and how Scheme prints a proxy.
(define-library (schwa internal js describe)
  (import (schwa primitives) (schwa internal core) (schwa internal numeric-vectors)
          (only (schwa internal ports) open-output-string get-output-string)
          (only (schwa internal io printer) write) (only (schwa internal vectors) list->vector)
          (only (schwa internal numbers exactness) inexact) (schwa internal js proxies)
          (only (schwa internal js put) view?) (schwa internal js requests) (schwa internal js flat-form))
  (export describe preview)
  (begin
    (define (text-of x)
      (let ((port (open-output-string)))
        (write x port)
        (get-output-string port)))

    ;; JSON must meet no handle, since the cycles that run through handles would be hidden from it.
    (define (json-leaf x)
      (cond ((%symbol? x) (%symbol-name x))
            ((or (proxy? x) (%eq? x js-null) (numeric-vector-kind x) (view? x)) x)
            ((or (%record? x) (%compnum? x) (%eq? x (%eof)) (%record-type? x)) (text-of x))
            (else x)))

    (define (describe x aspect)
      (cond ((%eq? aspect (%aspect/text)) (text-of x))
            ((%eq? aspect (%aspect/number)) (if (%ratnum? x) (inexact x) (%unspecified)))
            ((%eq? aspect (%aspect/json)) (flatten x json-parts json-leaf))
            (else (list->vector (items-of x)))))

    ;; The text of a value of JavaScript's, or #f for any other.
    (define (preview x)
      (and (or (proxy? x) (and (%procedure? x) (procedure-proxy x)))
           (let ((text (request-with-list (%message/preview) (%list x))))
             (and (%string? text) text))))))
