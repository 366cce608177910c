;; Files: their ports, R7RS 6.13.1, and the two operations of 6.14.
(define-library (schwa internal io files)
  (export open-input-file open-binary-input-file open-output-file open-binary-output-file
          call-with-input-file call-with-output-file with-input-from-file with-output-to-file
          file-exists? delete-file check-name succeeded open-input make-open-sink define-with-file)
  (import (schwa primitives) (schwa internal core) (schwa internal control) (schwa internal ports)
          (only (schwa internal strings) string-copy)
          (schwa internal io port) (schwa internal io errno) (schwa internal io paths)
          (schwa internal io sink) (schwa internal io source))
  (begin
    (define-syntax check-name
      (syntax-rules () ((_ who name) (check (%string? name) who "a file name, as a string" name))))

    (define (fail who errno name) (raise-error 'file who (file-failure-message errno) (%list name)))

    ;; Passes on a result that is not a negated errno.
    (define (succeeded who result name)
      (if (%fx< result 0) (fail who (%fx- 0 result) name) result))

    (define (open-file who name write)
      (check-name who name)
      (succeeded who (call-with-path name (lambda (folder path) (%path-open folder path write))) name))

    (define (open-input who name kind)
      (let ((fd (open-file who name 0)))
        (when (%fd-directory? fd)
          (%fd-close fd)
          (fail who errno/is-directory name))
        (make-file-source kind fd (string-copy name))))

    (define-inline (make-open-sink flags fd name)
      (let ((port (make-file-sink flags fd (string-copy name))))
        (add-open-file! port)
        port))

    (define (open-output who name kind) (make-open-sink kind (open-file who name 1) name))

    (define (open-input-file name) (open-input 'open-input-file name textual-flag))
    (define (open-binary-input-file name) (open-input 'open-binary-input-file name binary-flag))
    (define (open-output-file name) (open-output 'open-output-file name textual-flag))
    (define (open-binary-output-file name) (open-output 'open-binary-output-file name binary-flag))

    ;; The procedure is checked first, so that a mistaken call empties no file.
    (define-syntax define-with-file
      (syntax-rules ()
        ((_ (who procedure) open (port body))
         (define (who name procedure)
           (check (%procedure? procedure) 'who "a procedure" procedure)
           (call-with-port (open 'who name textual-flag) (lambda (port) body))))))

    (define-with-file (call-with-input-file procedure) open-input (port (procedure port)))
    (define-with-file (call-with-output-file procedure) open-output (port (procedure port)))

    (define-with-file (with-input-from-file thunk) open-input
      (port (parameterize ((current-input-port port)) (thunk))))

    (define-with-file (with-output-to-file thunk) open-output
      (port (parameterize ((current-output-port port)) (thunk))))

    (define (file-exists? name)
      (check-name 'file-exists? name)
      (%fx= (call-with-path name (lambda (folder path) (%path-status folder path))) 0))

    (define (delete-file name)
      (check-name 'delete-file name)
      (succeeded 'delete-file
                 (call-with-path name (lambda (folder path) (%fx- 0 (%path-unlink folder path))))
                 name)
      (%unspecified))))
