;; The loop of `schwa repl`. It reads from standard input like any program, and leaves prompts, editing and
;; history to its host, src/cli/repl/session.ts, which it reaches through the files of a folder that the host
;; makes up. The arguments are -I and a folder, any number of times, and then the files to load.
(define-library (schwa internal repl)
  (export repl)
  (import (schwa primitives) (scheme base) (scheme file) (scheme process-context) (scheme read) (scheme write)
          (schwa internal describe) (only (schwa internal io source) unread-count)
          (only (schwa internal fibers scheduler) current-fiber root?)
          (schwa internal eval) (schwa internal eval bindings) (schwa internal eval nodes)
          (only (schwa internal eval registry) exporters) (schwa internal eval sources))
  (begin
    (define events-file "/.schwa-repl/events")

    ;; Exists once, after each Ctrl-C.
    (define interrupt-file "/.schwa-repl/interrupt")

    (define (repl)
      (let options ((arguments (cdr (command-line))) (folders '()))
        (if (and (pair? arguments) (string=? (car arguments) "-I"))
            (options (cddr arguments) (cons (cadr arguments) folders))
            (parameterize ((library-path (cons "" (reverse folders))))
              (run-session arguments)))))

    (define (run-session files)
      (define top (interaction-environment))
      (define events (open-output-file events-file))
      (define input (current-input-port))
      (define output (current-output-port))
      (define errors (current-error-port))
      (define announced '())

      ;; The code being evaluated may have closed any of the standard ports.
      (define (flush!) (when (output-port-open? output) (flush-output-port output)))

      (define (tell! event)
        (flush!)
        (write-string event events)
        (newline events)
        (flush-output-port events))

      (define (announce-names!)
        (do ((names (top-names top) (cdr names))) ((eq? names announced))
          (write-string "name " events)
          (write (car names) events)
          (newline events))
        (set! announced (top-names top)))

      (define (print value)
        (unless (or (eq? value (%unspecified)) (not (output-port-open? output)))
          (tell! "fresh-line")
          (write value output)
          (newline output)))

      (define (complain say)
        (tell! "fresh-line")
        (when (output-port-open? errors) (say errors) (newline errors)))

      ;; Comes back from an error or an interrupt, through any `dynamic-wind`, with the thunk unfinished.
      (define (protect thunk)
        ((call/cc
          (lambda (escape)
            (define (abort say) (escape (lambda () (complain say))))
            (define (poll)
              ;; A jump from a spawned fiber would leave the session's own fiber behind.
              (define (stop reason)
                (if (root? (current-fiber)) (abort (lambda (port) (write-string reason port))) (error reason)))
              (cond ((file-exists? interrupt-file) (stop "interrupted"))
                    ((heap-is-filling?) (stop "error: memory is running out; is a recursion endless?"))))
            (set-poll! poll)
            (with-exception-handler (lambda (condition)
                                      (poll)
                                      (abort (lambda (port) (describe condition port))))
                                    thunk)
            values))))

      ;; After a mistake in reading, the rest of what was typed would give only more mistakes.
      (define (read-form)
        (announce-names!)
        (tell! "ready")
        (let ((form (guard (condition ((read-error? condition) (skip-line! input #t) (raise condition)))
                      (read input))))
          (skip-line! input #f)
          (tell! "busy")
          form))

      (for-each (lambda (file) (protect (lambda () (load file top)))) files)
      (let loop ()
        (protect (lambda ()
                   (let ((form (if (input-port-open? input) (read-form) (eof-object))))
                     (when (eof-object? form) (exit))
                     (call-with-values (lambda () (eval form top)) (lambda values (for-each print values))))))
        (loop)))

    ;; An exhausted heap would end the session, so an evaluation is stopped well before. The second bound is
    ;; lower so that one collection does not follow another.
    (define (heap-is-filling?)
      (and (> (* (%small-blocks) 4) (%block-limit))
           (begin (%collect) (> (* (%small-blocks) 5) (%block-limit)))))

    ;; Passes over the end of the line if it is blank, or in any case if `all?`. It never waits for input.
    (define (skip-line! port all?)
      (when (%fx> (unread-count port) 0)
        (let ((char (peek-char port)))
          (when (or all? (memv char '(#\space #\tab #\return #\newline)))
            (read-char port)
            (unless (eqv? char #\newline) (skip-line! port all?))))))

    (define (describe condition port)
      (write-string "error: " port)
      (write-string (description-of condition) port)
      (when (and (error-object? condition) (equal? (error-object-message condition) unbound-message))
        (for-each (lambda (name) (suggest-import name port)) (error-object-irritants condition))))

    (define (suggest-import name port)
      (let ((libraries (exporters name)))
        (when (pair? libraries)
          (write-string "\n  hint: " port)
          (write (list 'import (car (or (member '(schwa sicp) libraries) libraries))) port)
          (write-string " defines it" port))))))
