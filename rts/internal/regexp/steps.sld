;; The steps that a regular expression is compiled to. A step is a procedure of a run and an index, which tries to match
;; there and then calls the `next` step. It gives #t to end the search, and #f to have other ways tried.
;;
;; A step that can go two ways has a `branch`, its number in the run's notes. That is #f if no notes are kept.
(define-library (schwa internal regexp steps)
  (import (schwa primitives) (schwa internal core) (schwa internal sequences)
          (only (schwa internal vectors) vector-copy vector-copy!)
          (only (schwa internal unicode) char-foldcase char-alphabetic? char-numeric?) (schwa internal unicode graphemes)
          (schwa internal regexp sets) (schwa internal regexp run))
  (export accepting reaching-goal one-of literal either unbounded-span bounded-span capturing progressing at-edge
          looking repeating)
  (begin
    (define-inline (take? run branch i) (or (not branch) (first-visit? run branch i)))

    ;; With `longest?` the search goes on for as long as a longer match is possible.
    (define (accepting longest?)
      (lambda (run i)
        (and (or (not (run-goal run)) (%fx= i (run-goal run)))
             (let ((best (run-best run)))
               (when (or (not best) (%fx> i (%vector-ref best 1)))
                 (%vector-set! (run-slots run) 1 i)
                 (set-run-best! run (vector-copy (run-slots run))))
               (or (not longest?) (%fx= i (run-end run)))))))

    (define (reaching-goal run i) (or (not (run-goal run)) (%fx= i (run-goal run))))

    (define (one-of table ranges next)
      (lambda (run i)
        (and (%fx< i (run-end run)) (member-of? table ranges (%string-ref (run-text run) i)) (next run (%fx+ i 1)))))

    (define (alike? a b folding)
      (and (or (eq? folding 'unicode) (%fx< (%fxor (%char->fixnum a) (%char->fixnum b)) 128))
           (%eq? (char-foldcase a) (char-foldcase b))))

    ;; The index after a copy of the model's range at `i`, or #f.
    (define-inline (after-copy run i model start end folding)
      (let ((text (run-text run)))
        (and (%fx<= (%fx- end start) (%fx- (run-end run) i))
             (let compare ((i i) (k start))
               (if (%fx>= k end)
                   i
                   (let ((a (%string-ref text i)) (b (%string-ref model k)))
                     (and (or (%eq? a b) (and folding (alike? a b folding))) (compare (%fx+ i 1) (%fx+ k 1)))))))))

    (define (literal model folding next)
      (lambda (run i)
        (let ((after (after-copy run i model 0 (%string-length model) folding)))
          (and after (next run after)))))

    ;; A back reference, to the first of these submatches that has matched.
    (define (repeating groups folding next)
      (lambda (run i)
        (let search ((groups groups))
          (and (%pair? groups)
               (let ((start (%vector-ref (run-slots run) (%fx* (%car groups) 2)))
                     (end (%vector-ref (run-slots run) (%fx+ (%fx* (%car groups) 2) 1))))
                 (if (and start end)
                     (let ((after (after-copy run i (run-text run) start end folding))) (and after (next run after)))
                     (search (%cdr groups))))))))

    (define (either branch first second)
      (lambda (run i) (and (take? run branch i) (or (first run i) (second run i)))))

    ;;; Greedy runs of a set's members. Unless `yields?`, it is known that a shorter run would do no better.

    (define-inline (back-off run next longest shortest)
      (let try ((i longest))
        (and (%fx>= i shortest) (or (next run i) (try (%fx- i 1))))))

    (define (unbounded-span branch table ranges yields? next)
      (lambda (run start)
        (let ((text (run-text run)) (end (run-end run)))
          (let scan ((i start))
            (cond ((not (take? run branch i)) (and yields? (back-off run next (%fx- i 1) start)))
                  ((and (%fx< i end) (member-of? table ranges (%string-ref text i))) (scan (%fx+ i 1)))
                  (yields? (back-off run next i start))
                  (else (next run i)))))))

    (define (bounded-span branch table ranges least most yields? next)
      (lambda (run start)
        (and (take? run branch start)
             (let ((text (run-text run)) (end (if (%fx< most (%fx- (run-end run) start)) (%fx+ start most) (run-end run))))
               (let scan ((i start))
                 (cond ((and (%fx< i end) (member-of? table ranges (%string-ref text i))) (scan (%fx+ i 1)))
                       ((%fx< (%fx- i start) least) #f)
                       (yields? (back-off run next i (%fx+ start least)))
                       (else (next run i))))))))

    ;;; Slots

    (define (capturing slot next)
      (lambda (run i)
        (let* ((slots (run-slots run)) (old (%vector-ref slots slot)))
          (%vector-set! slots slot i)
          (or (next run i) (begin (%vector-set! slots slot old) #f)))))

    ;; Without notes, this is what ends a loop whose body has matched nothing.
    (define (progressing slot next)
      (lambda (run i) (and (not (%eq? (%vector-ref (run-slots run) slot) i)) (next run i))))

    ;;; Assertions

    (define (word-character? char ascii?)
      (and char
           (or (not ascii?) (%fx< (%char->fixnum char) 128))
           (or (char-alphabetic? char) (char-numeric? char) (%eq? char #\_))))

    (define (at-edge name ascii? next)
      (define (between-graphemes? run i) (or ascii? (grapheme-boundary? (run-text run) (run-start run) i (run-flags run))))
      (lambda (run i)
        (let ((before (and (%fx> i (run-start run)) (%string-ref (run-text run) (%fx- i 1))))
              (after (and (%fx< i (run-end run)) (%string-ref (run-text run) i))))
          (and (case name
                 ((bos) (not before))
                 ((eos) (not after))
                 ((bol) (or (not before) (%eq? before #\newline) (and (%eq? before #\return) (not (%eq? after #\newline)))))
                 ((eol) (or (not after) (%eq? after #\return) (and (%eq? after #\newline) (not (%eq? before #\return)))))
                 ((bow) (and (word-character? after ascii?) (not (word-character? before ascii?))))
                 ((eow) (and (word-character? before ascii?) (not (word-character? after ascii?))))
                 ((nwb) (%eq? (word-character? before ascii?) (word-character? after ascii?)))
                 ((bog) (or ascii? (and after (or (not before) (between-graphemes? run i)))))
                 ((eog) (or ascii? (and before (or (not after) (between-graphemes? run i)))))
                 (else (and before after (not (between-graphemes? run i)))))
               (next run i)))))

    ;; The `inner` steps have a run of their own. To look behind, they start from each place within `reach` in turn.
    (define (looking behind? reach wanted? branches inner next)
      (lambda (run i)
        (let* ((slots (run-slots run))
               (saved (vector-copy slots))
               (from (cond ((not behind?) i)
                           ((and reach (< reach (%fx- i (run-start run)))) (%fx- i reach))
                           (else (run-start run))))
               (own (make-run (run-text run) (run-start run) (run-end run) (and behind? i) slots branches from))
               (found? (let try ((from from)) (and (%fx<= from i) (or (inner own from) (try (%fx+ from 1)))))))
          (or (and (%eq? found? wanted?) (next run i))
              (begin (vector-copy! slots 0 saved) #f)))))))
