;; What stands in Scheme for the values of JavaScript. The host keeps each value under a number until it
;; hears that the collector has taken its proxy.
(define-library (schwa internal js proxies)
  (import (schwa primitives) (schwa internal core) (only (schwa internal js handles) with-room-for))
  (export js-null proxy? proxy-number proxy-of proxy-procedure attach-procedure! procedure-proxy password
          proxy-note set-proxy-note! make-proxy watch! uses-javascript? note-javascript! sweep-due? sweep!)
  (begin
    ;; Record types without field names are printed without their fields.
    (define js-null (%record (%make-record-type 'js-null '() 0)))
    (define proxy-type (%make-record-type 'js-value '() 3))

    (define-inline (proxy? x) (%record-of? x proxy-type))
    (define-inline (proxy-number proxy) (%field-ref proxy 0 proxy-type))

    ;; A note is #f, or something that lives as long as the proxy: see `copies` and `types`.
    (define-inline (make-proxy number note) (%record proxy-type number #f note))
    (define-inline (proxy-note proxy) (%field-ref proxy 2 proxy-type))
    (define-inline (set-proxy-note! proxy note) (%field-set! proxy 2 proxy-type note))

    ;; Whether the program has the operations of (schwa js). Otherwise it drops the code that only they need.
    (define uses-javascript? #f)
    (define (note-javascript!) (set! uses-javascript? #t))

    ;;; Functions

    ;; A function is seen as a procedure, which holds the proxy and gives it to a caller that has the
    ;; password. All of them share one piece of code, which tells them from other procedures.
    (define password (%make-symbol "proxy"))
    (define function-code -1)

    (define-inline (proxy-procedure proxy) (%field-ref proxy 1 proxy-type))

    (define (attach-procedure! proxy procedure)
      (set! function-code (%closure-code procedure))
      (%field-set! proxy 1 proxy-type procedure)
      procedure)

    (define (procedure-proxy procedure)
      (and (%fx= (%closure-code procedure) function-code) (procedure password)))

    ;;; The table

    (define boxes (%vector))                ; by number, a weak box or #f
    (define count 0)                        ; of the boxes
    (define young '())                      ; the numbers of those that a minor collection may empty

    ;; A proxy is small and what it keeps alive need not be, so this many bring on a minor collection.
    (define least-crowd 4096)
    (define made 0)

    ;; Makes the host keep the value of a number until this object is collected. Gives a weak box of it.
    (define (watch! number object)
      (set! boxes (with-room-for boxes number))
      (unless (%vector-ref boxes number) (set! count (%fx+ count 1)))
      (let ((box (%make-weak-box object)))
        (%vector-set! boxes number box)
        (set! young (%cons number young))
        (set! made (%fxmodulo (%fx+ made 1) least-crowd))
        (when (%fx= made 0) (%collect-soon))
        box))

    (define (proxy-of number)
      (let ((box (and (%fx< number (%vector-length boxes)) (%vector-ref boxes number))))
        (or (and box (%weak-box-ref box))
            (let ((proxy (make-proxy number #f)))
              (watch! number proxy)
              proxy))))

    ;;; Sweeping

    (define swept-at 0)
    (define fully-swept-at 0)

    ;; For the same reason, when more proxies than this are old, a major collection looks for dead ones.
    (define crowd least-crowd)

    (define-inline (sweep-due?) (not (%fx= swept-at (%collections))))

    ;; Gives the numbers whose proxies are gone, and forgets them.
    (define (sweep!)
      (define dead '())
      (define (visit! number)
        (let* ((box (%vector-ref boxes number)) (proxy (and box (%weak-box-ref box))))
          (cond (proxy (when (%young? proxy) (set! young (%cons number young))))
                (box (%vector-set! boxes number #f)
                     (set! count (%fx- count 1))
                     (set! dead (%cons number dead))))))
      (set! swept-at (%collections))
      (let ((numbers young))
        (set! young '())
        (do ((numbers numbers (%cdr numbers))) ((null? numbers))
          (visit! (%car numbers))))
      (when (%fx> count crowd) (%collect))
      (unless (%fx= fully-swept-at (%major-collections))
        (set! fully-swept-at (%major-collections))
        (set! young '())
        (do ((number 0 (%fx+ number 1))) ((%fx= number (%vector-length boxes)))
          (visit! number))
        (set! crowd (%fx+ (%fx* count 2) least-crowd)))
      dead)))
