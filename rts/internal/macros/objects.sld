;; Syntax objects, as Scheme code sees them.
;;
;; What an identifier means is known only to its *keeper*: the compiler's expander, that of `eval`, or for
;; templates of compiled code the table in constants.sld. Each object has a *context*, which only its keeper reads.
;; An object is *held* if it stands for a form that the keeper has, with its place in the source. Its content is
;; fetched when it is first looked at. Any other object is a datum whose symbols all take one context.
(define-library (schwa internal macros objects)
  (export make-keeper keeper-same-binder? keeper-same-meaning? keeper-place
          syntax-object? syntax-content syntax-context syntax-keeper held? hold unopened enclose beside
          syntax-identifier? unwrap copy-syntax strip-wraps)
  (import (schwa primitives) (schwa internal core) (schwa internal eq-table)
          (only (schwa internal vectors) make-vector))
  (begin
    (define-record-type keeper
      (make-keeper open same-binder? same-meaning? place)
      #f
      (open keeper-open)                    ; from a held object's context to a pair or vector of syntax objects
      (same-binder? keeper-same-binder?)    ; these two compare identifiers, of which one is this keeper's
      (same-meaning? keeper-same-meaning?)
      (place keeper-place))                 ; from an object to its file, line and column in a list, or #f

    (define-record-type syntax
      (make-syntax content context keeper held?)
      syntax-object?
      (content syntax-content set-syntax-content!)
      (context syntax-context)
      (keeper syntax-keeper)
      (held? held?))

    (define unopened (list 'unopened))

    (define (hold content context keeper) (make-syntax content context keeper #t))
    (define (enclose datum context keeper) (make-syntax datum context keeper #f))

    ;; A datum as if it were written where `model` is.
    (define (beside model datum)
      (if (or (syntax-object? datum) (null? datum))
          datum
          (enclose datum (syntax-context model) (syntax-keeper model))))

    (define (syntax-identifier? x) (and (syntax-object? x) (symbol? (syntax-content x))))

    ;; The outermost layer of some syntax: a pair or vector of syntax, a symbol, or another atom.
    (define-inline (unwrap x) (if (syntax-object? x) (unwrap-object x) x))

    (define (unwrap-object x)
      (let ((content (syntax-content x)))
        (cond ((eq? content unopened)
               (set-syntax-content! x ((keeper-open (syntax-keeper x)) (syntax-context x)))
               (syntax-content x))
              ((held? x) content)
              ((pair? content) (cons (beside x (car content)) (beside x (cdr content))))
              ((vector? content)
               (fill-vector! (make-vector (vector-length content)) content (lambda (item) (beside x item))))
              (else content))))

    (define (fill-vector! copy items convert)
      (do ((i 0 (%fx+ i 1))) ((eq? i (vector-length items)) copy)
        (vector-set! copy i (convert (vector-ref items i)))))

    ;; Copies the pairs and vectors of some syntax without their wraps, and keeps any cycle. What is `whole?`, and
    ;; every atom, is replaced by (leaf x). It calls (copied copy original) for each pair and vector that it makes.
    (define (copy-syntax x whole? leaf copied)
      (let ((open (make-eq-table)))
        (let walk ((x x))
          (let ((layer (and (not (whole? x)) (unwrap x))))
            (if (or (pair? layer) (vector? layer))
                (let ((key (cond ((not (syntax-object? x)) x) ((held? x) (syntax-context x)) (else (syntax-content x)))))
                  (or (eq-table-ref open key #f)
                      (let ((copy (if (pair? layer) (cons #f #f) (make-vector (vector-length layer)))))
                        (eq-table-set! open key copy)
                        (cond ((pair? layer) (set-car! copy (walk (car layer))) (set-cdr! copy (walk (cdr layer))))
                              (else (fill-vector! copy layer walk)))
                        (eq-table-delete! open key)
                        (copied copy x)
                        copy)))
                (leaf x))))))

    ;; The datum of some syntax, with (rename symbol) for each symbol.
    (define (strip-wraps x rename)
      (define (leaf x) (let ((atom (unwrap x))) (if (symbol? atom) (rename atom) atom)))
      (if (syntax-identifier? x) (leaf x) (copy-syntax x (lambda (x) #f) leaf (lambda (copy x) #f))))))
