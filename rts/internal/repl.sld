;; The loop of `schwa repl`. It reads from standard input like any program, and leaves prompts, editing and
;; history to its host, src/cli/repl or the playground, which it reaches through the files of a folder that the host
;; makes up. The arguments are -I and a folder, any number of times, and then the files to load.
(define-library (schwa internal repl)
  (export repl)
  (import (schwa primitives) (scheme base) (scheme file) (scheme process-context) (scheme read) (scheme write)
          (only (schwa internal describe) shown)
          (only (schwa internal io source) unread-count) (only (schwa internal io printer) set-procedure-namer!)
          (only (schwa internal text pretty) fill-print) (only (schwa internal eval tracing) set-tracer!)
          (only (schwa internal fibers scheduler) current-fiber root?)
          (schwa internal eval) (schwa internal eval bindings) (schwa internal eval nodes)
          (schwa internal eval sources) (schwa internal repl commands) (schwa internal repl errors)
          (schwa internal repl names) (schwa internal repl places) (schwa internal repl reload) (schwa internal repl sites))
  (begin
    (define events-file "/.schwa-repl/events")

    ;; Exists once, after each Ctrl-C.
    (define interrupt-file "/.schwa-repl/interrupt")

    (define (tracer hook)
      (case hook
        ((traced-form) trace-form)
        ((traced-step) trace-step)
        ((traced-lambda) (lambda (id make-node)
                           (let ((name (and (identifier? id) (identifier->symbol id))))
                             (named-node name (within-procedure name make-node)))))
        ((traced-import) trace-import)
        ((traced-source) (lambda (path bytes read) (note-source! path bytes) (read-from-file path read)))
        ((awaited) awaited)))

    (define (repl)
      (set-tracer! tracer)
      (set-procedure-namer! procedure-text)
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
      (define typed #f)                 ; the form being evaluated
      (define loaded (reverse files))   ; the files that `,reload` loads, the latest first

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
          (let ((text (open-output-string)))
            (fill-print value text)
            (write-string (get-output-string text) output))))

      (define (say text)
        (tell! "fresh-line")
        (write-string text output))

      (define (complain text)
        (tell! "fresh-line")
        (when (output-port-open? errors) (write-string text errors) (newline errors)))

      ;; Comes back from an error or an interrupt, through any `dynamic-wind`, with the thunk unfinished.
      (define (protect thunk)
        ((call/cc
          (lambda (escape)
            (define (abort text) (escape (lambda () (complain text))))
            (define (poll)
              ;; A jump from a spawned fiber would leave the session's own fiber behind.
              (define (stop reason)
                (if (root? (current-fiber)) (abort reason) (error reason)))
              (cond ((file-exists? interrupt-file) (stop "interrupted"))
                    ((heap-is-filling?) (stop "error: memory is running out; is a recursion endless?"))))
            (set-poll! poll)
            (forget-latest-site!)
            (with-exception-handler (lambda (condition)
                                      (poll)
                                      (abort (error-report condition typed)))
                                    thunk)
            values))))

      ;; After a mistake in reading, the rest of what was typed would give only more mistakes.
      (define (read-datum)
        (guard (condition ((read-error? condition) (skip-line! input #t) (raise condition)))
          (read-typed (lambda () (read input)))))

      (define (command-in form)
        (and (list? form) (= (length form) 2) (eq? (car form) 'unquote) (symbol? (cadr form)) (cadr form)))

      ;; Gives a command or #f, and a form.
      (define (read-entry)
        (announce-names!)
        (tell! "ready")
        (let* ((first (if (input-port-open? input) (read-datum) (eof-object)))
               (command (command-in first))
               (form (cond ((not (memq command '(time expand apropos))) first)
                           ((skip-line! input #f) (error (string-append "," (symbol->string command) " needs something after it")))
                           (else (read-datum)))))
          (when (eof-object? form) (exit))
          (skip-line! input (and command (eq? form first)))
          (tell! "busy")
          (values command form)))

      (define (evaluate form)
        (set! typed form)
        (when (and (list? form) (= (length form) 2) (eq? (car form) 'load) (string? (cadr form)))
          (when (and (file-exists? (cadr form)) (not (member (cadr form) loaded))) (set! loaded (cons (cadr form) loaded))))
        (eval form top))

      (define (reload)
        (let ((names (reload-libraries!)))
          (for-each (lambda (file) (load file top)) (reverse loaded))
          (say (if (and (null? names) (null? loaded)) "; nothing has come from a file" "; reloaded"))
          (for-each (lambda (name) (write-char #\space output) (display name output)) (append names (reverse loaded)))
          (newline output)))

      (define (obey command form)
        (case command
          ((#f) (call-with-values (lambda () (evaluate form)) (lambda values (for-each print values))))
          ((help) (say help-text))
          ((time) (timed (lambda () (evaluate form)) (lambda (values text) (for-each print values) (say text))))
          ((expand) (print (expansion form top)))
          ((apropos) (say "") (apropos (if (string? form) form (shown form)) top output))
          ((reload) (reload))
          (else (error (string-append "there is no command ," (symbol->string command) "; try ,help")))))

      (for-each (lambda (file) (protect (lambda () (load file top)))) files)
      (let loop ()
        (protect (lambda () (call-with-values read-entry obey)))
        (loop)))

    ;; An exhausted heap would end the session, so an evaluation is stopped well before. The second bound is
    ;; lower so that one collection does not follow another.
    (define (heap-is-filling?)
      (and (> (* (%small-blocks) 4) (%block-limit))
           (begin (%collect) (> (* (%small-blocks) 5) (%block-limit)))))

    ;; Passes over the end of the line if it is blank, or in any case if `all?`, and tells whether it did. It never
    ;; waits for input.
    (define (skip-line! port all?)
      (and (%fx> (unread-count port) 0)
           (or all? (memv (peek-char port) '(#\space #\tab #\return #\newline)))
           (or (eqv? (read-char port) #\newline) (skip-line! port all?))))))
