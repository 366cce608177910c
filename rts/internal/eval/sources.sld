;; Finds the files that evaluated code names: what it loads and includes, and its libraries. The rules are those
;; of the compiler's src/libraries/sources.ts and load.ts.
(define-library (schwa internal eval sources)
  (export library-path loading-folders folder-of path-to-load for-each-form included-forms library-files
          library-file? library-form?)
  (import (schwa primitives) (scheme base) (scheme file) (only (scheme process-context) command-line)
          (schwa internal eq-table) (schwa internal eval bindings) (schwa internal eval cycles)
          (schwa internal eval decode))
  (begin
    ;; The folders in which libraries are sought.
    (define library-path (make-parameter '()))

    ;; The folders of the files whose code is being evaluated, or has called `load`, innermost first.
    (define loading-folders (make-parameter '()))

    (define (separator-at? path i)
      (and (%fx< i (string-length path)) (memv (string-ref path i) '(#\/ #\\))))

    (define (folder-of path)
      (let back ((end (string-length path)))
        (if (or (eq? end 0) (separator-at? path (%fx- end 1)))
            (substring path 0 end)
            (back (%fx- end 1)))))

    (define (absolute? path)
      (or (separator-at? path 0) (and (separator-at? path 2) (eqv? (string-ref path 1) #\:))))

    (define (join folder path)
      (cond ((or (string=? folder "") (absolute? path)) path)
            ((string=? folder (folder-of folder)) (string-append folder path))
            (else (string-append folder "/" path))))

    ;; The file in the first folder that has it. If none does, opening it in the first gives the error.
    (define (seek name folders)
      (let try ((rest folders))
        (cond ((null? rest) (join (car folders) name))
              ((file-exists? (join (car rest) name)) (join (car rest) name))
              (else (try (cdr rest))))))

    ;; The program's own folder comes last, since a module is usually beside its source.
    (define (path-to-load name)
      (seek name (append '("") (loading-folders) (list (folder-of (car (command-line)))))))

    ;; For each string that an `include` form of a file holds, the folder of that file. The form may be expanded
    ;; long after the file was read.
    (define include-folders (make-eq-table))

    (define (note-includes! forms folder)
      (let ((cycles (cycles-of forms)))
        (let walk ((x forms) (in-include? #f))
          (cond ((and in-include? (string? x)) (eq-table-set! include-folders x folder))
                ((and (pair? x) (not (cycle-start? cycles x)))
                 (walk (car x) (and in-include? (not (pair? (car x)))))
                 (walk (cdr x) (or in-include? (memq (car x) include-keywords))))))))

    (define include-keywords '(include include-ci include-library-declarations))

    ;; The whole file is read first, so that it is closed whatever its code does.
    (define (read-forms path fold-case?)
      (let ((forms (read-source path fold-case?)))
        (note-includes! forms (folder-of path))
        forms))

    ;; (survey forms) sees them all first.
    (define (for-each-form procedure path survey)
      (let ((forms (read-forms path #f)))
        (survey forms)
        (parameterize ((loading-folders (cons (folder-of path) (loading-folders))))
          (for-each procedure forms))))

    (define (included-forms form fold-case?)
      (charge! 10000 form) ; enough to stop a file that includes itself
      (apply append
             (map (lambda (name)
                    (unless (string? name) (bad-syntax form "expected the name of a file, but found" name))
                    (let ((folder (or (eq-table-ref include-folders name #f)
                                      (if (pair? (loading-folders)) (car (loading-folders)) ""))))
                      (read-forms (seek name (cons folder (library-path))) fold-case?)))
                  (operands-of form 1 #f))))

    (define (library-form? form)
      (and (pair? form) (or (eq? (car form) 'define-library) (and (%imports-r6rs?) (eq? (car form) 'library)))))

    ;; Programs have the same extensions as some libraries, so such a file counts only if it starts with one.
    (define (library-file? path)
      (and (file-exists? path)
           (or (not (%imports-r6rs?))
               (member (string-copy path (%fx- (string-length path) 4)) '(".sld" ".sls"))
               (let ((forms (guard (condition ((read-error? condition) '())) (read-source path #f))))
                 (and (pair? forms) (library-form? (car forms)))))))

    ;; The files that may hold a library. Windows has no colon in a file's name, so that may be escaped.
    (define (library-files name)
      (define (spell name escaped?)
        (let ((text (if (symbol? (car name)) (symbol->string (car name)) (number->string (car name)))))
          (string-append (if (and escaped? (string>=? text ":") (string<? text ";"))
                             (string-append "%3a" (string-copy text 1))
                             text)
                         (if (null? (cdr name)) "" (string-append "/" (spell (cdr name) escaped?))))))
      (define (in-each items procedure) (apply append (map procedure items)))
      (let* ((plain (spell name #f))
             (stems (if (and (%imports-r6rs?) (not (equal? plain (spell name #t)))) (list plain (spell name #t)) (list plain))))
        (in-each (library-path)
                 (lambda (folder)
                   (in-each stems
                            (lambda (stem)
                              (map (lambda (extension) (join folder (string-append stem extension)))
                                   (if (%imports-r6rs?) '(".schwa.sls" ".sld" ".sls" ".ss" ".scm") '(".sld")))))))))))
