;; Follows the REPL's code as it runs, so that an error can say where it is and how it got there.
;;
;; Each form's node notes its *site* as it starts. A node whose value another waits for runs under `await`, so the
;; frames of `await` in a continuation are its backtrace. Tail calls stay tail calls, and jumps need no care.
(define-library (schwa internal repl sites)
  (export trace-form trace-step within-procedure awaited latest-site forget-latest-site! for-each-awaited
          site-place site-procedure site-parent)
  (import (schwa primitives) (scheme base) (scheme case-lambda) (schwa internal repl places)
          (only (schwa internal dynamic environment) segments segment-frames segment-next))
  (begin
    (define-record-type site
      (make-site place procedure parent)
      site?
      (place site-place)
      (procedure site-procedure) ; the name of the procedure around it, #t if that has none, or #f at top level
      (parent site-parent))      ; the site of the form around it in the same procedure, or #f

    ;; That of the form being expanded or run.
    (define latest #f)

    (define (latest-site) latest)
    (define (forget-latest-site!) (set! latest #f))

    ;;; Expanding

    ;; The site of the form around the one being expanded.
    (define around (make-parameter #f))

    ;; What a macro made has the place of its use. Code that a program gives to `eval` may have none.
    (define (site-for form)
      (let* ((outer (around)) (place (or (place-of form) (and outer (site-place outer)))))
        (and place (make-site place (and outer (site-procedure outer)) outer))))

    (define (at site thunk)
      (let ((earlier latest))
        (set! latest (or site earlier))
        (let ((result (parameterize ((around site)) (thunk))))
          (set! latest earlier)
          result)))

    (define (trace-step form step)
      (let* ((site (site-for form)) (output (at site step)))
        (when (and (place-of form) (pair? output) (not (place-of output))) (set-place! output (place-of form)))
        output))

    (define (within-procedure name thunk)
      (let ((outer (around)))
        (parameterize ((around (and outer (make-site (site-place outer) (or name #t) #f)))) (thunk))))

    (define (trace-form form make-node)
      (let* ((site (site-for form)) (node (at site make-node)))
        (if (and site (procedure? node) (not (sited? node))) (sited site node) node)))

    ;;; Running

    ;; Without a frame, the node gives its parts.
    (define sited
      (%noinline (lambda (site node)
                   (case-lambda ((frame) (set! latest site) (node frame))
                                (() (values site node))))))

    (define sited-code (%closure-code (sited #f #f)))
    (define (sited? node) (and (procedure? node) (eq? (%closure-code node) sited-code)))

    (define (awaited node)
      (if (sited? node)
          (let-values (((site inner) (node))) (lambda (frame) (await site inner frame)))
          node))

    ;; The layout of a frame is the compiler's affair, so a frame of `await` is asked for its site by resuming it with
    ;; this, a pair that holds the continuation of the asker.
    (define question (list #f))

    (define await
      (%noinline (lambda (site node frame)
                   (let ((earlier latest))
                     (set! latest site)
                     (let ((value (node frame)))
                       (when (%eq? value question) (%throw (car question) site))
                       (set! latest earlier)
                       value)))))

    (define ask
      (%noinline (lambda (frames)
                   (set-car! question (%frames))
                   (%throw frames question))))

    (define frames-here (%noinline (lambda (ignored) (%frames))))

    ;; Calls (visit site) for each node that is being waited for, innermost first, until that gives #f.
    (define (for-each-awaited visit)
      (let* ((earlier latest) (of-await (%frame-site (await #f frames-here #f))))
        (let next ((frames (frames-here #f)) (segment segments))
          (cond ((null? frames) (when segment (next (segment-frames segment) (segment-next segment))))
                ((or (not (eq? (%frame-site frames) of-await)) (visit (ask frames)))
                 (next (%frame-next frames) segment))))
        (set-car! question #f)
        (set! latest earlier)))))
