;; The state of a search. The matcher backtracks, but notes each branch that it takes at each place in the text, and never
;; takes one twice: so it needs time linear in the text. Nothing here checks its arguments.
(define-library (schwa internal regexp run)
  (import (schwa primitives) (schwa internal core) (schwa internal sequences))
  (export make-run run-text run-start run-end run-slots run-best set-run-best! run-goal run-flags
          first-visit? begin-attempt! forget-visits-at!)
  (begin
    (define-record-type run
      (new-run text start end goal slots best flags width notes base floor)
      #f
      (text run-text)
      (start run-start)
      (end run-end)
      (goal run-goal)                       ; the index at which a match must end, or #f
      (slots run-slots)                     ; the start and the end of each submatch so far, or #f
      (best run-best set-run-best!)         ; a copy of the slots for the best match so far, or #f
      (flags run-flags)                     ; for `grapheme-boundary?`
      (width run-width)                     ; the bytes of notes for one place, with a bit for each branch
      (notes run-notes set-run-notes!)
      (base run-base set-run-base!)         ; the place that the notes start with
      (floor run-floor set-run-floor!))     ; where the latest attempt started: notes before it are of no more use

    (define (make-run text start end goal slots branches from)
      (new-run text start end goal slots #f (%cons -1 -1) (%fxshr (%fx+ branches 7) 3) #u8() from from))

    (define-inline (begin-attempt! run i) (set-run-floor! run i))

    ;; The notes cover a window of the text. This moves it up to the floor, and makes it reach well past `i`.
    (define move-window!
      (%noinline
       (lambda (run i)
         (let* ((width (run-width run))
                (old (run-notes run))
                (places (+ (* 2 (%fx- i (run-floor run))) 64))
                (size (* places width))
                (passed (* (%fx- (run-floor run) (run-base run)) width))
                (kept (if (< passed (%bytevector-length old)) (%fx- (%bytevector-length old) passed) 0)))
           (unless (%fixnum? size) (%fail 'regexp "not enough memory to match so long a text"))
           (let ((new (allocate 'regexp (%make-bytevector size))))
             (when (%fx> kept 0) (%bytevector-copy! new 0 old passed kept))
             (%bytevector-fill! new kept size 0)
             (set-run-notes! run new)
             (set-run-base! run (run-floor run)))))))

    (define-inline (row-of run i) (* (%fx- i (run-base run)) (run-width run)))

    ;; Notes that the branch has been taken at `i`, and tells whether that is news.
    (define-inline (first-visit? run branch i)
      (unless (< (row-of run i) (%bytevector-length (run-notes run))) (move-window! run i))
      (let* ((notes (run-notes run))
             (at (%fx+ (%fx* (%fx- i (run-base run)) (run-width run)) (%fxshr branch 3)))
             (byte (%bytevector-ref notes at))
             (marked (%fxor byte (%fxshl 1 (%fxand branch 7)))))
        (%bytevector-set! notes at marked)
        (not (%fx= byte marked))))

    ;; After a match that ends at `i`, the notes past it still stand for failures. Those at `i` may not.
    (define (forget-visits-at! run i)
      (let ((row (row-of run i)))
        (when (< row (%bytevector-length (run-notes run)))
          (%bytevector-fill! (run-notes run) row (%fx+ row (run-width run)) 0))))))
