;; Keeps the REPL's libraries up to date with their files. When one has changed, all that came from files are read
;; again, since any may have the macros or the values of another in it.
(define-library (schwa internal repl reload)
  (export trace-import note-source! reload-libraries!)
  (import (scheme base) (scheme file)
          (only (schwa internal eval decode) file-bytes) (only (schwa internal eval libraries) import-set)
          (only (schwa internal eval registry) interaction-top forget-libraries! library-file)
          (only (schwa internal eval sources) library-path))
  (begin
    (define-record-type past-import
      (make-import set folders again)
      #f
      (set import-spec)
      (folders import-folders)
      (again import-again))

    ;; Those of the interaction environment, the latest first.
    (define imports '())

    ;; (path . bytes) for each file that they read.
    (define sources '())

    ;; The names of the libraries that have been forgotten, until all of them have been read again.
    (define forgotten '())

    (define importing? (make-parameter #f))

    (define (note-source! path bytes)
      (when (importing?) (set! sources (cons (cons path bytes) sources))))

    (define (changed? source) (not (and (file-exists? (car source)) (equal? (file-bytes (car source)) (cdr source)))))

    (define (draws-on? set names) (or (member set names) (and (pair? (cdr set)) (pair? (cadr set)) (draws-on? (cadr set) names))))

    (define (as-then past thunk) (parameterize ((library-path (import-folders past)) (importing? #t)) (thunk)))

    (define (forget-files!)
      (set! forgotten (append (forget-libraries! library-file) forgotten)))

    ;; Gives the names of the libraries. Nothing is imported until all have been read, so a mistake changes no binding.
    (define (reload-libraries!)
      (for-each (lambda (past) (as-then past forget-files!)) imports)
      (set! sources '())
      (let ((stale (let keep ((rest (reverse imports)))
                     (cond ((null? rest) '())
                           ((draws-on? (import-spec (car rest)) forgotten) (cons (car rest) (keep (cdr rest))))
                           (else (keep (cdr rest))))))
            (names forgotten))
        (for-each (lambda (past) (as-then past (lambda () (import-set (import-spec past) '(import))))) stale)
        (for-each (lambda (past) (as-then past (import-again past))) stale)
        (set! forgotten '())
        names))

    (define (trace-import set top import!)
      (cond ((and (eq? top interaction-top) (not (importing?)))
             (let ((past (make-import set (library-path) import!)))
               (when (and (or (pair? forgotten) (memq #t (map changed? sources))) (as-then past (lambda () (from-file? set))))
                 (as-then past forget-files!)
                 (reload-libraries!))
               (as-then past import!)
               (set! imports (cons past imports))))
            (else (import!))))

    (define (from-file? set)
      (and (list? set)
           (pair? set)
           (if (and (pair? (cdr set)) (pair? (cadr set)))
               (from-file? (cadr set))
               (and (not (memq #f (map (lambda (part) (or (symbol? part) (exact-integer? part))) set)))
                    (library-file set)))))))
