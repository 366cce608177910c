;; JavaScript from Scheme. docs/embedding.md is the manual.
(define-library (schwa js)
  (import (schwa primitives) (schwa internal core) (schwa internal numeric-vectors)
          (only (schwa internal dynamic) dynamic-wind) (only (schwa internal equal) same-characters?)
          (schwa internal js proxies) (schwa internal js copies) (only (schwa internal js put) make-view)
          (schwa internal js requests) (schwa internal js errors) (schwa internal js flat-form)
          (only (schwa internal js types) declare-js-export))
  (export js-global js-ref js-set! js-delete! js-call js-invoke js-new js-await js-object js-method js-for-each
          js->scheme scheme->js js-typeof js-instance-of? js-value? js-null js-null? js-undefined js-undefined?
          js-error? js-error-value js-view js-image-data define-js-export)
  (begin
    (define js-undefined (%unspecified))
    (define (js-undefined? x) (%eq? x js-undefined))
    (define (js-null? x) (%eq? x js-null))
    (define (js-value? x) (or (proxy? x) (and (%procedure? x) (procedure-proxy x) #t)))

    ;; A proxy may be a JavaScript symbol.
    (define (key-of who key)
      (check (or (%string? key) (%symbol? key) (%fixnum? key) (proxy? key))
             who "a string, a symbol or an index" key)
      (if (%symbol? key) (%symbol-name key) key))

    (define (check-has-properties who x)
      (check (not (or (js-null? x) (js-undefined? x))) who "something other than null or undefined" x))

    ;; The JavaScript object in which to change this key. A change to a plain copy would be lost.
    (define (shared who x key)
      (cond ((js-value? x) x)
            ((original-of x (and (%fixnum? key) key)))
            (else (check (not (copy? x)) who "an array that Scheme has not written to" x)
                  (%fail who "expected a JavaScript object, got" x))))

    ;; The keys of a path. With `value?`, a value follows them.
    (define (path-of who path value?)
      (if (and value? (null? (%cdr path)))
          path
          (%cons (key-of who (%car path)) (if (null? (%cdr path)) '() (path-of who (%cdr path) value?)))))

    (define (js-global name)
      (let ((key (key-of 'js-global name)))
        (request (%message/global) key)))

    (define js-ref
      (case-lambda
        ((object name)
         (let ((key (key-of 'js-ref name)))
           (if (proxy? object) (request (%message/get) object key) (get object (%list key)))))
        ((object name . more) (get object (path-of 'js-ref (%cons name more) #f)))))

    ;; An index and the length are what a loop asks for, so neither compares the whole of an array's copy.
    (define (get object path)
      (define (get-from holder) (request-with-list (%message/get) (%cons holder path)))
      (check-has-properties 'js-ref object)
      (let ((key (%car path)))
        (cond ((%fixnum? key) (get-from (or (original-of object key) object)))
              ((and (copy? object) (%string? key) (same-characters? key "length") (null? (%cdr path))
                    (eqv? (get-from (any-original-of object)) (copy-length object)))
               (copy-length object))
              (else (get-from object)))))

    (define js-set!
      (case-lambda
        ((object name value)
         (let ((key (key-of 'js-set! name)))
           (if (proxy? object) (request (%message/set) object key value) (set object (%list key value)))))
        ((object name next . more) (set object (path-of 'js-set! (%cons name (%cons next more)) #t)))))

    (define (set object path)
      (let ((key (%car path)))
        (request-with-list (%message/set) (%cons (shared 'js-set! object key) path))
        (when (and (%fixnum? key) (copy? object)) (refresh! object key))
        js-undefined))

    (define (js-delete! object name)
      (let ((key (key-of 'js-delete! name)))
        (request-with-list (%message/delete) (%list (shared 'js-delete! object key) key))))

    (define (js-call function . arguments)
      (check (%procedure? function) 'js-call "a function" function)
      (apply function arguments))

    (define (js-invoke object method . arguments)
      (check-has-properties 'js-invoke object)
      (request-with-list (%message/invoke) (%cons object (%cons (key-of 'js-invoke method) arguments))))

    (define (js-new constructor . arguments)
      (check (and (%procedure? constructor) (js-value? constructor))
             'js-new "a JavaScript constructor" constructor)
      (request-with-list (%message/new) (%cons constructor arguments)))

    (define (js-object . keys-and-values)
      (request-with-list
       (%message/object)
       (let convert ((rest keys-and-values))
         (cond ((null? rest) rest)
               ((null? (%cdr rest)) (%fail 'js-object "there is no value for the key" (%car rest)))
               (else (%cons (key-of 'js-object (%car rest)) (%cons (cadr rest) (convert (cddr rest)))))))))

    (define (js-typeof x) (request (%message/typeof) x))

    (define (js-instance-of? x constructor)
      (check (%procedure? constructor) 'js-instance-of? "a JavaScript constructor" constructor)
      (request (%message/instance-of) x constructor))

    ;; The call that made a promise may have been given typed arrays, to fill by the time that it settles.
    (define (js-await promise)
      (let ((lent (and (proxy? promise) (proxy-note promise))))
        (if (%pair? lent) (refreshing lent (lambda () (await promise))) (await promise))))

    (define (js-method procedure)
      (check-procedure 'js-method procedure)
      (request-with-list (%message/method) (%list procedure)))

    ;; The loop is Scheme's, so its body may wait, or jump out, which closes the iterator as `break` would.
    (define (js-for-each procedure iterable)
      (check-procedure 'js-for-each procedure)
      (check-has-properties 'js-for-each iterable)
      (let* ((parts (request-with-list (%message/iterate) (%list iterable)))
             (step (vector-ref parts 0)))
        (dynamic-wind (lambda () #f)
                      (lambda ()
                        (let next ()
                          (let ((item (if (vector-ref parts 2) (js-await (step)) (step))))
                            (unless (%eq? item step) (procedure item) (next)))))
                      (vector-ref parts 1))))

    (define (js->scheme value) (unflatten (request-with-list (%message/flatten) (%list value))))

    (define (scheme->js value)
      (define (leaf x) (cond ((%eq? x 'null) js-null) ((%symbol? x) (%symbol-name x)) (else x)))
      (request-with-list (%message/unflatten) (%list (flatten value data-parts leaf))))

    (define-syntax define-js-export
      (syntax-rules ()
        ((_ (name (parameter type) ...) result body more ...)
         (begin (define (name parameter ...) body more ...)
                (declare-js-export name (%js-signature ((parameter type) ...) result))))))

    (define (js-view data)
      (check (numeric-vector-kind data) 'js-view "a bytevector or a numeric vector" data)
      (make-view data 0))

    (define (js-image-data pixels width)
      (check (numeric-vector-kind pixels) 'js-image-data "a bytevector or a numeric vector" pixels)
      (check (and (%fixnum? width) (%fx> width 0)) 'js-image-data "a positive width" width)
      (let ((size (%bytevector-length (numeric-vector-bytes pixels))))
        (unless (and (%fx> size 0) (= (remainder size (* width 4)) 0))
          (%fail 'js-image-data "the bytes are not whole rows of 4 to a pixel (bytes, width):" size width)))
      (when (js-undefined? (js-global "ImageData"))
        (%fail 'js-image-data "there is no ImageData outside a browser; use js-view"))
      (make-view pixels width))))
