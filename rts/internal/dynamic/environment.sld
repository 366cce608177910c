;; The state that a continuation has beside its frames: the dynamic environment, and the segments.
;;
;; A prompt cuts the continuation in two. The frames and the environment outside it are put away in a *segment*,
;; and the code inside starts afresh, on the frame `segment-end` and in the environment `segment-root`. So what
;; runs inside a prompt refers to nothing outside, and can be resumed anywhere without being copied.
;;
;; All of this is immutable, so a continuation captures it in a word or two and `parameterize` swaps no values.
(define-library (schwa internal dynamic environment)
  (import (schwa primitives) (schwa internal core))
  (export calls-may-return-twice? allow-second-returns!
          make-dynamic dynamic-wind-of dynamic-handlers dynamic-parameters root-dynamic
          current set-current! within wind-inside rewind! leave-wind!
          make-segment copy-segment segment-tag segment-handler segment-frames segment-outside segment-next
          segment-surroundings set-segment-surroundings! segment-mark set-segment-mark!
          segments set-segments! segment-root segment-end set-segment-end! inside-prompt?
          enter-segment! leave-segment!)
  (begin
    ;; Whether the program has made a continuation that it can use more than once.
    (define calls-may-return-twice? #f)
    (define-inline (allow-second-returns!) (set! calls-may-return-twice? #t))

    ;; It holds only what has been bound since the innermost prompt.
    (define-record-type dynamic
      (make-dynamic wind handlers parameters)
      #f
      (wind dynamic-wind-of)                ; the innermost, or #f
      (handlers dynamic-handlers)           ; a list, innermost first; a tail of #f means those outside the prompt
      (parameters dynamic-parameters))      ; a tree of bindings

    (define root-dynamic (make-dynamic #f '() '()))
    (define current root-dynamic)

    (define-inline (set-current! environment) (set! current environment))

    (define-syntax within
      (syntax-rules ()
        ((_ environment expression)
         (let ((outside current))
           (set! current environment)
           (let ((result expression))
             (set! current outside)
             result)))))

    ;;; Winds

    (define-record-type wind
      (make-wind before after outside depth)
      #f
      (before wind-before)
      (after wind-after)
      (outside wind-outside)                ; the environment of the call of `dynamic-wind`
      (depth wind-depth))

    (define (depth-of wind) (if wind (wind-depth wind) 0))
    (define (parent-of wind) (dynamic-wind-of (wind-outside wind)))

    ;; The environment for the body of a `dynamic-wind`.
    (define-inline (wind-inside before after)
      (make-dynamic (make-wind before after current (%fx+ (depth-of (dynamic-wind-of current)) 1))
                    (dynamic-handlers current)
                    (dynamic-parameters current)))

    (define-inline (leave-wind! wind)
      (set! current (wind-outside wind))
      ((wind-after wind)))

    ;; Calls the thunks on the way from one wind to another of the same segment. Either may be #f, for none.
    (define rewind!
      (%noinline
       (lambda (from to)
         (cond ((%eq? from to))
               ((%fx> (depth-of from) (depth-of to))
                (leave-wind! from)
                (rewind! (parent-of from) to))
               (else
                (rewind! from (parent-of to))
                (set! current (wind-outside to))
                ((wind-before to)))))))

    ;;; Segments

    (define-record-type segment
      (make-segment tag handler frames outside next)
      #f
      (frames segment-frames)               ; first, for `%transfer!`
      (tag segment-tag)
      (handler segment-handler)
      (outside segment-outside)             ; the environment that goes with those frames
      (next segment-next)                   ; the segment of the next prompt out, or #f
      ;; These two are scratch space for (schwa internal dynamic segments).
      (surroundings segment-surroundings set-segment-surroundings!)
      (mark segment-mark set-segment-mark!))

    (define-inline (copy-segment segment next)
      (make-segment (segment-tag segment) (segment-handler segment) (segment-frames segment)
                    (segment-outside segment) next))

    ;; The segment of the innermost prompt, or #f.
    (define segments #f)

    (define-inline (set-segments! segment) (set! segments segment))

    (define segment-root (make-dynamic #f #f '()))

    ;; The frame that returns to the innermost segment. It is #f until the first prompt is made. Only the
    ;; procedures that make prompts assign it, so in any other program it is a constant, and the compiler drops
    ;; the code that it guards before doing any work on it.
    (define segment-end #f)

    (define-inline (set-segment-end! frames) (set! segment-end frames))

    (define-syntax inside-prompt?
      (syntax-rules ()
        ((_) (and segment-end segments))))

    ;; These two leave the frames to their caller. `segment` must lead to the current segments.
    (define-inline (enter-segment! segment)
      (set! segments segment)
      (set! current segment-root))

    (define-inline (leave-segment! segment)
      (set! segments (segment-next segment))
      (set! current (segment-outside segment)))))
