;; How a program ends: its output is flushed, and an uncaught error is printed.
;;
;; Every program carries this, so it has a printer of its own, much smaller than `write`. The printer stops
;; when the buffer of standard error fills past a mark, which cuts short huge and cyclic values alike.
(define-library (schwa internal report)
  (export report-uncaught show-report exit-after-error show-message flush-all-ports)
  (import (schwa primitives) (schwa internal core) (schwa internal backtrace) (schwa internal embedding)
          (schwa internal io port) (schwa internal io errno) (schwa internal io sink)
          (only (schwa internal numbers printing) number->string)
          (only (schwa internal macros objects) syntax-object? strip-wraps))
  (begin
    (define uncaught-error-status 70)

    ;; In bytes. The marks work only while the whole report fits in the buffer.
    (define irritant-size 300)
    (define message-size 4000)
    (define report-size 6000)

    (define flush-all-ports
      (%noinline
       (lambda ()
         (send-all!)
         (do ((ports (open-files) (%cdr ports))) ((null? ports))
           (let* ((port (%car ports))
                  (errno (port-errno port)))
             (when (and (port-is? port failed-flag) (not (%fx= errno errno/closed-pipe)))
               (show-error #f (write-failure-message errno) (%list (port-name port)))
               (exit-after-error)))))))

    ;; Prints "PLACE: error: WHO: MESSAGE IRRITANT ..." and a backtrace. `who` may be #f.
    (define-syntax show-report
      (syntax-rules ()
        ((_ continuation who message irritants)
         (let ((frames continuation))
           (send-all!)
           (show-innermost-place frames)
           (show-error who message irritants)
           (show-backtrace frames)))))

    (define report-uncaught
      (%noinline
       (lambda (who message irritants)
         (show-report (%frames) who message irritants)
         (exit-after-error))))

    (define (exit-after-error)
      (send! standard-error)
      (%exit uncaught-error-status))

    (define (show-error who message irritants)
      (say "error: ")
      (show-message who message irritants)
      (say "\n"))

    (define (show-message who message irritants)
      (when who (say (%symbol-name who)) (say ": "))
      (if (%string? message)
          (show-text message #f message-size)
          (show message message-size))
      (let next ((irritants irritants))
        (when (%pair? irritants)
          (say " ")
          (cond ((past? report-size) (say "..."))
                (else (show (%car irritants) (%fx+ (port-index standard-error) irritant-size))
                      (next (%cdr irritants)))))))

    (define (past? mark) (%fx> (port-index standard-error) mark))

    (define (show x mark)
      (cond ((%fixnum? x) (put-fixnum! standard-error x))
            ((%string? x) (say "\"") (show-text x #t mark) (say "\""))
            ((%symbol? x) (show-text (%symbol-name x) #f mark))
            ((%pair? x) (say "(") (show-list x mark) (say ")"))
            ((%boxed-number? x) (show-text (number->string x) #f mark))
            ((%char? x) (show-char x))
            ((%vector? x) (say "#(") (show-items x 0 (%vector-length x) mark) (say ")"))
            ((%bytevector? x) (say (if (%writes-r6rs?) "#vu8(" "#u8("))
             (show-items x 0 (%bytevector-length x) mark) (say ")"))
            ((foreign-text x) => (lambda (text) (show-text text #f mark)))
            ((port? x) (say "#<port>"))
            ((syntax-object? x) (say "#'") (show (strip-wraps x values) mark))
            ((%record? x) (show-record x mark))
            (else (say (cond ((null? x) "()")
                             ((%eq? x #t) "#t")
                             ((%eq? x #f) "#f")
                             ((%procedure? x) "#<procedure>")
                             ((%eq? x (%eof)) "#<eof>")
                             ((%values? x) "#<values>")
                             ((%record-type? x) "#<record-type>")
                             (else "#<unspecified>"))))))

    (define (show-text string quoted? mark)
      (let next ((i 0))
        (when (%fx< i (%string-length string))
          (if (past? mark)
              (say "...")
              (let ((char (%string-ref string i)))
                (cond ((and quoted? (%eq? char #\newline)) (say "\\n"))
                      (else (when (and quoted? (or (%eq? char #\") (%eq? char #\\))) (say "\\"))
                            (put-char! standard-error char)))
                (next (%fx+ i 1)))))))

    (define (show-char char)
      (let ((code (%char->fixnum char)))
        (say "#\\")
        (cond ((%fx> code 32) (put-char! standard-error char))
              ((%eq? char #\space) (say "space"))
              ((%eq? char #\newline) (say "newline"))
              (else (say (if (%fx< code 16) "x" "x1"))
                    (put-char! standard-error (%string-ref "0123456789abcdef" (%fxand code 15)))))))

    (define (show-list pair mark)
      (if (past? mark)
          (say "...")
          (let ((rest (%cdr pair)))
            (show (%car pair) mark)
            (cond ((%pair? rest) (say " ") (show-list rest mark))
                  ((not (null? rest)) (say " . ") (show rest mark))))))

    (define (show-record record mark)
      (let ((type (%record-type-of record)))
        (say "#<")
        (show (%record-type-name type) mark)
        (when (%pair? (%record-type-fields type))
          (say " ")
          (show-items record 0 (%record-type-count type) mark))
        (say ">")))

    ;; The elements of a vector or a bytevector, or the fields of a record.
    (define (show-items x i count mark)
      (when (%fx< i count)
        (when (%fx> i 0) (say " "))
        (cond ((past? mark) (say "..."))
              (else (show (cond ((%vector? x) (%vector-ref x i))
                                ((%bytevector? x) (%bytevector-ref x i))
                                (else (%record-ref x i)))
                          mark)
                    (show-items x (%fx+ i 1) count mark)))))))
