;; Where a program is: the places in the user's code that a continuation's frames stand for. It allocates next
;; to nothing, so it works on a full heap. A site of a standard library has no line, and is left out.
(define-library (schwa internal backtrace)
  (import (schwa primitives) (schwa internal core) (schwa internal io sink)
          (only (schwa internal dynamic environment) segment-end segments segment-frames segment-next))
  (export say show-innermost-place show-backtrace)
  (begin
    (define say (%noinline (lambda (string) (put-string! standard-error string))))
    (define say-number (%noinline (lambda (n) (put-fixnum! standard-error n))))

    (define most-frames-shown 30)
    (define longest-cycle 8)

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

    (define (skip cursor count)
      (if (or (%fx= count 0) (ended? cursor)) cursor (skip (placed (advance cursor)) (%fx- count 1))))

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
      (let* ((first (placed (cursor-at frames)))
             (site (or (lost-site frames) (and (not (ended? first)) (site-at first)))))
        (when site (show-place site) (say ": "))))

    ;; One line for the site, and one for each call that it was inlined through.
    (define (show-site site)
      (let ((procedure (%site-procedure site)))
        (say (if procedure "  in " "  at top level"))
        (when procedure (say procedure))
        (say ", ")
        (show-place site)
        (say "\n")
        (unless (%fx= (%site-caller site) 0) (show-site (%site-caller site)))))

    ;; How many more times the first `period` frames come, one run after another.
    (define (repeats cursor period)
      (do ((a (copy cursor) (skip a 1)) (b (skip (copy cursor) period) (skip b 1)) (count 0 (%fx+ count 1)))
          ((or (ended? b) (not (%fx= (site-at a) (site-at b)))) (%fxquotient count period))))

    (define (show-frames cursor count)
      (unless (%fx= count 0)
        (show-site (site-at cursor))
        (show-frames (skip (copy cursor) 1) (%fx- count 1))))

    (define (show-backtrace frames)
      (let ((site (lost-site frames)))
        (when site (show-site site)))
      (let next ((cursor (placed (cursor-at frames))) (period 1) (shown 0))
        (cond ((ended? cursor))
              ((%fx>= shown most-frames-shown) (say "  ...\n"))
              ((%fx> period longest-cycle) (show-frames cursor 1) (next (skip cursor 1) 1 (%fx+ shown 1)))
              (else
               (let ((times (repeats cursor period)))
                 (cond ((%fx< times 2) (next cursor (%fx+ period 1) shown))
                       (else (show-frames cursor period)
                             (say "  ... and so on, ")
                             (say-number times)
                             (say " more times\n")
                             (next (skip cursor (%fx* period (%fx+ times 1))) 1 (%fx+ shown period)))))))))))
