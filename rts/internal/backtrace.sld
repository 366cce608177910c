;; Where a program is: the places in the user's code that a continuation's frames stand for. It allocates next
;; to nothing, so it works on a full heap. A site of a standard library has no line, and is left out.
(define-library (schwa internal backtrace)
  (import (schwa primitives) (schwa internal core) (schwa internal io sink)
          (only (schwa internal dynamic environment) segment-end segments segment-frames segment-next))
  (export say show-innermost-place show-backtrace)
  (begin
    (define say (%noinline (lambda (string) (put-string! standard-error string))))
    (define say-number (%noinline (lambda (n) (put-fixnum! standard-error n))))

    (define most-calls-shown 30)
    (define longest-cycle 8)
    ;; A runaway recursion has more calls than a fixnum can count, and going through each would take minutes.
    (define most-repeats-counted 10000000)

    ;;; Going through the frames

    ;; A cursor is the frames that are still to come. Once there are prompts it is a pair of those and the
    ;; segments beyond them, which `advance` changes in place.
    (define-syntax define-by-cursor
      (syntax-rules ()
        ((_ (name cursor) with-prompts without)
         (define-syntax name
           (syntax-rules ()
             ((_ argument) (let ((cursor argument)) (if segment-end with-prompts without))))))))

    (define-by-cursor (cursor-at frames) (%cons frames segments) frames)
    (define-by-cursor (copy cursor) (%cons (%car cursor) (%cdr cursor)) cursor)
    (define-by-cursor (ended? cursor) (null? (%car cursor)) (null? cursor))
    (define-by-cursor (site-at cursor) (%frame-site (%car cursor)) (%frame-site cursor))
    (define-by-cursor (advance cursor) (advance-across! cursor) (%frame-next cursor))

    (define (advance-across! cursor)
      (let ((segment (%cdr cursor)))
        (cond ((and segment (%eq? (%car cursor) segment-end))
               (%set-car! cursor (segment-frames segment))
               (%set-cdr! cursor (segment-next segment)))
              (else (%set-car! cursor (%frame-next (%car cursor)))))
        cursor))

    ;; Advances to the first frame that has a place, or to the end.
    (define (placed cursor)
      (if (and (not (ended? cursor)) (%fx= (%site-line (site-at cursor)) 0))
          (placed (advance cursor))
          cursor))

    (define first-site (%noinline (lambda (cursor) (if (ended? cursor) 0 (site-at cursor)))))

    ;; A frame stands for its site, and for each call that the site was inlined through. `step` binds `cursor` and
    ;; `site` to the call that comes next, so that a backtrace reads the same however the frames were cut.
    (define cursor-after
      (%noinline (lambda (cursor site) (if (%fx= (%site-caller site) 0) (placed (advance cursor)) cursor))))
    (define site-after
      (%noinline (lambda (next site) (if (%fx= (%site-caller site) 0) (first-site next) (%site-caller site)))))

    (define-syntax step
      (syntax-rules ()
        ((_ (cursor site) body) (let* ((cursor (cursor-after cursor site)) (site (site-after cursor site))) body))))

    ;; Advances past the last frame that has the same site as this one.
    (define (past-recursion cursor)
      (let search ((ahead (copy cursor)) (count 1) (last 0))
        (if (ended? ahead)
            (do ((cursor cursor (advance cursor)) (last last (%fx- last 1))) ((%fx= last 0) (placed cursor)))
            (let ((last (if (%fx= (site-at ahead) (site-at cursor)) count last)))
              (search (advance ahead) (%fx+ count 1) last)))))

    ;;; Printing

    ;; The site of a call that led into a library and left no frame, or #f.
    (define (lost-site frames)
      (let ((first (placed (cursor-at frames))) (site (%latest-call-site)))
        (and (%fx> (%site-line site) 0)
             (or (ended? first) (not (or (%site-direct? (site-at first)) (%fx= (site-at first) site))))
             site)))

    (define (show-place site)
      (say (%site-file site))
      (say ":")
      (say-number (%site-line site))
      (say ":")
      (say-number (%site-column site)))

    (define (show-innermost-place frames)
      (let ((site (or (lost-site frames) (first-site (placed (cursor-at frames))))))
        (unless (%fx= site 0) (show-place site) (say ": "))))

    (define (show-site site)
      (let ((procedure (%site-procedure site)))
        (say (if procedure "  in " "  at top level"))
        (when procedure (say procedure))
        (say ", ")
        (show-place site)
        (say "\n")))

    (define (same-place? a b)
      (and (%fx= (%site-line a) (%site-line b))
           (%fx= (%site-column a) (%site-column b))
           (%eq? (%site-file a) (%site-file b))))

    ;; How many more times the first `period` calls come, one run after another. `b` goes that far ahead of `a`.
    (define (repeats cursor site period)
      (let next ((a (copy cursor)) (a-site site) (b (copy cursor)) (b-site site) (count (%fx- 0 period)))
        (if (and (not (ended? b))
                 (%fx< count (%fx* period most-repeats-counted))
                 (or (%fx< count 0) (same-place? a-site b-site)))
            (step (b b-site)
                  (if (%fx< count 0)
                      (next a a-site b b-site (%fx+ count 1))
                      (step (a a-site) (next a a-site b b-site (%fx+ count 1)))))
            (%fxquotient count period))))

    (define (show-calls cursor site period shown)
      (cond ((ended? cursor))
            ((%fx>= shown most-calls-shown) (say "  ...\n"))
            (else (let ((times (repeats cursor site period)))
                    (cond ((%fx>= times 2) (show-run cursor site period times shown))
                          ((%fx< period longest-cycle) (show-calls cursor site (%fx+ period 1) shown))
                          (else (show-site site) (step (cursor site) (show-calls cursor site 1 (%fx+ shown 1)))))))))

    ;; Shows `period` calls, passes over their repeats, and goes on to the rest.
    (define (show-run cursor site period times shown)
      (define uncounted? (%fx= times most-repeats-counted))
      (let next ((cursor cursor) (site site) (count 0))
        (cond ((%fx< count (%fx* period (%fx+ times 1)))
               (when (%fx< count period) (show-site site))
               (step (cursor site) (next cursor site (%fx+ count 1))))
              (else (say "  ... and so on, ")
                    (say-number times)
                    (when uncounted? (say " or"))
                    (say " more times\n")
                    (let ((rest (if uncounted? (past-recursion cursor) cursor)))
                      (show-calls rest (if uncounted? (first-site rest) site) 1 (%fx+ shown period)))))))

    (define (show-backtrace frames)
      (do ((site (or (lost-site frames) 0) (%site-caller site))) ((%fx= site 0))
        (show-site site))
      (let ((cursor (placed (cursor-at frames))))
        (show-calls cursor (first-site cursor) 1 0)))))
