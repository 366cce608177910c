;; What R6RS adds to the libraries of `eval`: the `library` form, versions, and the names and files of SRFI 97.
;; The rules are those of the compiler's src/libraries/names.ts.
(define-library (schwa internal eval r6rs-libraries)
  (export library->define-library without-version check-version srfi-name)
  (import (scheme base) (scheme cxr) (schwa internal eval bindings))
  (begin
    (define (headed? x keyword) (and (pair? x) (list? x) (eq? (car x) keyword)))

    (define (version-of name)
      (let ((last (and (pair? name) (list? name) (pair? (cdr name)) (car (reverse name))))) (and (list? last) last)))

    (define (without-version name) (if (version-of name) (reverse (cdr (reverse name))) name))

    ;; (name . version) for each library that has been defined so.
    (define versions '())

    (define (library->define-library form)
      (let ((name (car (operands-of form 3 #f))) (exports (caddr form)) (imports (cadddr form)))
        (define (renamings spec)
          (if (headed? spec 'rename) (map (lambda (names) (cons 'rename names)) (cdr spec)) (list spec)))
        (unless (and (headed? exports 'export) (headed? imports 'import))
          (bad-syntax form "expected an export form and then an import form in" name))
        (set! versions (cons (cons (without-version name) (or (version-of name) '())) versions))
        `(define-library ,name
           (export ,@(apply append (map renamings (cdr exports))))
           ,@(if (null? (cdr imports)) '() (list imports))
           (begin ,@(cddddr form)))))

    (define (check-version reference form)
      (define (combined x test otherwise)
        (descend! form)
        (ascend! (cond ((headed? x 'and) (not (memq #f (map test (cdr x)))))
                       ((headed? x 'or) (and (memq #t (map test (cdr x))) #t))
                       ((headed? x 'not) (not (test (car (operands-of x 1 1)))))
                       ((list? x) (otherwise x))
                       (else (bad-syntax form "malformed version:" reference)))))
      (define (part-matches? x number)
        (if (exact-integer? x)
            (= x number)
            (combined x
                      (lambda (x) (part-matches? x number))
                      (lambda (x)
                        (unless (and (= (length x) 2) (memq (car x) '(<= >=)) (exact-integer? (cadr x)))
                          (bad-syntax form "malformed version:" reference))
                        (if (eq? (car x) '<=) (<= number (cadr x)) (>= number (cadr x)))))))
      (define (matches? x version)
        (combined x
                  (lambda (x) (matches? x version))
                  (lambda (x) (and (<= (length x) (length version)) (not (memq #f (map part-matches? x version)))))))
      (let ((wanted (version-of reference))
            (known (if (eq? (car reference) 'rnrs) '(rnrs 6) (assoc (without-version reference) versions))))
        (when (and wanted known (not (matches? wanted (cdr known))))
          (bad-syntax form "the library has another version:" reference (cdr known)))))

    ;; (srfi 1) for (srfi :1 lists), and otherwise #f.
    (define (srfi-name name)
      (let* ((text (if (and (headed? name 'srfi) (pair? (cdr name)) (symbol? (cadr name))) (symbol->string (cadr name)) ""))
             (number (and (> (string-length text) 1)
                          (eqv? (string-ref text 0) #\:)
                          (string->number (substring text 1 (string-length text))))))
        (and (exact-integer? number) (list 'srfi number))))))
