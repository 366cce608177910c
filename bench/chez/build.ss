;; Compiles an R7RS program for Chez Scheme, as one R6RS program at optimize-level 2, which keeps the checks.
;;
;;   scheme --script build.ss OUT.so PRELUDE ... PROGRAM
;;
;; The program's imports give way to (chezscheme) and the preludes. Where two of these define a name, the
;; later one wins. Without a prelude the program is R6RS already, and is compiled as it is.
(define (read-forms file)
  (call-with-input-file file
    (lambda (port)
      (let next ((forms '()))
        (let ((form (read port)))
          (if (eof-object? form) (reverse forms) (next (cons form forms))))))))

(define (symbols-in x)
  (cond ((symbol? x) (list x))
        ((pair? x) (append (symbols-in (car x)) (symbols-in (cdr x))))
        (else '())))

(define (head form) (and (pair? form) (car form)))

(define (defined-names form)
  (case (head form)
    ((define define-syntax) (list (car (symbols-in (cadr form)))))
    ((define-values) (symbols-in (cadr form)))
    ((define-record-type) (symbols-in (cons* (caaddr form) (cadddr form) (map cdr (cddddr form)))))
    ((begin) (names-of (cdr form)))
    (else '())))

(define (names-of forms) (apply append (map defined-names forms)))

(define (place-before earlier later)
  (let ((taken (names-of later)))
    (append (remp (lambda (form) (exists (lambda (name) (memq name taken)) (defined-names form))) earlier)
            later)))

(define (compile-checked file out)
  (parameterize ((optimize-level 2) (generate-inspector-information #f) (compile-file-message #f) (compile-imported-libraries #t))
    (compile-program file out)))

(define (build-with-preludes out files)
  (let* ((forms (remp (lambda (form) (eq? (head form) 'import))
                      (fold-right place-before '() (map read-forms files))))
         (taken (names-of forms))
         (hidden (filter (lambda (name) (memq name taken)) (library-exports '(chezscheme))))
         (combined (string-append out ".ss")))
    (with-output-to-file combined
      (lambda ()
        (for-each pretty-print
                  `((import (except (chezscheme) ,@hidden) (prefix (chezscheme) chez:)) ,@forms))))
    (compile-checked combined out)))

(define (build out . files)
  (if (null? (cdr files)) (compile-checked (car files) out) (build-with-preludes out files)))

(apply build (command-line-arguments))
