;; Writes Scheme values as a message to the host.
(define-library (schwa internal js put)
  (import (schwa primitives) (schwa internal core) (schwa internal eq-table) (schwa internal numeric-vectors)
          (only (schwa internal io sink) all-sent? send-all!) (only (schwa internal table) table?)
          (schwa internal js message) (schwa internal js scalars) (schwa internal js handles)
          (schwa internal js proxies) (schwa internal js copies))
  (export start-message! nothing-to-tell? put-value! put-message! put-list! make-view view?)
  (begin
    ;; Thunks that take back what the message tells of lifetimes, in case an error cuts it short.
    (define undoings '())
    (define (if-cut-short! thunk)
      (set! tidy? #f)
      (set! undoings (%cons thunk undoings)))
    (define-inline (end-message!) (set! undoings '()))

    ;; Whether the last message left nothing for `tidy-up!` to do.
    (define tidy? #t)

    ;; Whether a message would hold nothing but its values, and so a fixnum can be returned without one.
    (define-inline (nothing-to-tell?) (and tidy? (all-sent?) (has-usual-room?) (not (sweep-due?))))

    ;; Output is sent first, so that it comes before whatever JavaScript goes on to print.
    (define-inline (start-message! kind subject value-count)
      (unless (and tidy? (all-sent?)) (tidy-up!))
      (restart! kind subject value-count)
      (when (sweep-due?) (put-dropped!)))

    (define tidy-up!
      (%noinline
       (lambda ()
         (do () ((null? undoings))
           (let ((undo! (%car undoings)))
             (set! undoings (%cdr undoings))
             (undo!)))
         (send-all!)
         (recall-views!)
         (when uses-javascript? (forget-comparisons!))
         (set! tidy? #t))))

    (define put-dropped!
      (%noinline
       (lambda ()
         (let ((dead (sweep!)))
           ;; A later sweep finds the new proxies dead in their turn.
           (if-cut-short! (lambda () (do ((dead dead (%cdr dead))) ((null? dead)) (proxy-of (%car dead)))))
           (do ((numbers dead (%cdr numbers)) (count 0 (%fx+ count 1)))
               ((null? numbers) (set-field! (%field/dropped-count) count))
             (put-number! (%car numbers)))))))

    (define (hand-over! x)
      (or (number-of x)
          (let ((number (hold! x)))
            (if-cut-short! (lambda () (release! number)))
            number)))

    (define-syntax put-message!
      (syntax-rules ()
        ((_ kind subject value ...)
         (begin (start-message! kind subject (+ (begin 'value 1) ...))
                (put-value! value) ...
                (end-message!)))))

    ;; A message of the elements of a proper list.
    (define (put-list! kind items)
      (start-message! kind 0 0)
      (do ((items items (%cdr items)) (count 0 (%fx+ count 1)))
          ((null? items) (set-field! (%field/value-count) count) (end-message!))
        (put-value! (%car items))))

    (define-inline (put-value! x) (if (%fixnum? x) (put-number! x) (put-object! x)))

    (define-inline (put-proxy! proxy) (put-numbered! (%token/js-value) (proxy-number proxy)))

    (define put-object!
      (%noinline
       (lambda (x)
         (cond ((proxy? x) (put-proxy! x))
               ((put-scalar! x))
               ((%eq? x js-null) (put-token! (%token/null)))
               ((%procedure? x) (put-procedure! x))
               ((and uses-javascript? (original-number x))
                => (lambda (number) (put-numbered! (%token/js-value) number)))
               ((%vector? x) (put-vector! x))
               ((%values? x) (put-values! x))
               ((numeric-vector-kind x) => (lambda (kind) (put-bytes! kind (numeric-vector-bytes x))))
               ((view? x) (put-view! x))
               (else (put-numbered! (if (or (%pair? x) (null? x) (table? x))
                                        (%token/scheme-sequence)
                                        (%token/scheme-value))
                                    (hand-over! x)))))))

    (define (put-procedure! procedure)
      (cond ((procedure-proxy procedure) => put-proxy!)
            (else (put-numbered! (%token/scheme-function) (hand-over! procedure))
                  (put-number! (%closure-counts procedure)))))

    ;; The number of the array that a copy stands for, or #f. What an export gives is always a plain copy.
    (define (original-number x)
      (and (if (%fx= (field (%field/kind)) (%message/return))
               (%fx= (field (%field/subject)) (%message/callback))
               (not (%fx= (field (%field/kind)) (%message/raise))))
           (copy? x)
           (begin (set! tidy? #f) (number-if-unwritten x))))

    (define (put-bytes! kind bytes)
      (put-numbered! (%token/bytes) kind)
      (put-number! (%bytevector-length bytes))
      (put-words! bytes (words-for-bytes (%bytevector-length bytes))))

    (define (put-vector! vector)
      (unless (arrays) (set-arrays! (make-eq-table)))
      (let ((earlier (eq-table-ref (arrays) vector #f)))
        (cond (earlier (put-numbered! (%token/same-array) earlier))
              (else (eq-table-set! (arrays) vector (position))
                    (put-numbered! (%token/array) (%vector-length vector))
                    (do ((i 0 (%fx+ i 1))) ((%fx= i (%vector-length vector)))
                      (put-value! (%vector-ref vector i)))))))

    (define (put-values! all)
      (if (%fx= (%values-length all) 0)
          (put-token! (%token/undefined))
          (put-numbered! (%token/array) (%values-length all)))
      (do ((i 0 (%fx+ i 1))) ((%fx= i (%values-length all)))
        (put-value! (%values-ref all i))))

    ;;; Views

    (define-record-type js-view
      (make-view data width)
      view?
      (data view-data)                      ; a numeric vector
      (width view-width))                   ; that of an image, or 0

    ;; A bytevector may move until Scheme has returned. So the host is shown a slot of this vector, which
    ;; never moves, and which the collector keeps up to date.
    (define lent #f)
    (define lent-count 0)
    (define most-views 16000)

    (define (put-view! view)
      (let ((bytes (numeric-vector-bytes (view-data view))))
        (unless lent (set! lent (allocate 'js-view (%make-pinned-vector most-views))))
        (when (%fx= lent-count most-views) (%fail 'js-view "too many views at once; the most is" most-views))
        (set! tidy? #f)
        (%vector-set! lent lent-count bytes)
        (put-numbered! (%token/view) (numeric-vector-kind (view-data view)))
        (put-number! (%bytevector-length bytes))
        (put-number! (view-width view))
        (put-address! lent lent-count)
        (put-number! (%data-offset))
        (set! lent-count (%fx+ lent-count 1))))

    (define (recall-views!)
      (when lent (%vector-fill! lent 0 lent-count #f))
      (set! lent-count 0))))
