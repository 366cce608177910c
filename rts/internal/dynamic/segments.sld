;; What handlers, parameters and full continuations must do when there are prompts: look beyond the innermost
;; segment, and jump from one chain of segments to another.
(define-library (schwa internal dynamic segments)
  (import (schwa primitives) (schwa internal core) (schwa internal dynamic environment)
          (schwa internal dynamic bindings))
  (export resolve-handlers handler-home set-handler-home! inherited-bindings inherited-binding
          make-place place? place-dynamic set-place! travel-across! make-coroutine-tag)
  (begin
    ;;; What a segment inherits

    ;; Stands for a list of handlers whose tail of #f is replaced with `outer`, without copying it.
    (define-record-type stacked
      (stack inner outer home)
      #f
      (inner stacked-inner)
      (outer stacked-outer)
      (home stacked-home))                  ; the segments under which the handlers of `inner` were installed

    ;; The same for the first of the handlers that `resolve-handlers` gave last, or #f for the current segments.
    (define home #f)

    (define (handler-home) (or home segments))
    (define (set-handler-home! segment) (set! home segment))

    ;; An environment with all the handlers and bindings that are in force just outside a prompt.
    (define (surroundings-of segment)
      (let ((outside (segment-outside segment)) (next (segment-next segment)))
        (cond ((not next) outside)
              ((segment-surroundings segment))
              (else
               (let* ((outer (surroundings-of next))
                      (handlers (dynamic-handlers outside))
                      (others (dynamic-handlers outer))
                      (whole (make-dynamic #f
                                           (if handlers (stack handlers others next) others)
                                           (overlay (dynamic-parameters outside) (dynamic-parameters outer)))))
                 (set-segment-surroundings! segment whole)
                 whole)))))

    ;; Makes the handlers of the current environment into (), or a pair of the first and the others.
    (define (resolve-handlers handlers)
      (cond ((or (%pair? handlers) (null? handlers)) (set! home #f) handlers)
            ((not handlers) (resolve-handlers (dynamic-handlers (surroundings-of segments))))
            (else (let ((inner (stacked-inner handlers)) (outer (stacked-outer handlers)))
                    (cond ((%pair? inner)
                           (set! home (stacked-home handlers))
                           (%cons (%car inner) (stack (%cdr inner) outer home)))
                          (else (resolve-handlers (or inner outer))))))))

    (define-inline (inherited-bindings) (dynamic-parameters (surroundings-of segments)))

    (define (inherited-binding cell) (search-bindings (binding (inherited-bindings) cell) binding #f))

    ;;; Jumps

    ;; All that a continuation has beside its frames. Outside every prompt, an environment serves as a place.
    (define-record-type place
      (make-place dynamic segments)
      place?
      (dynamic place-dynamic)
      (segments place-segments))

    (define-inline (dynamic-at place) (if (place? place) (place-dynamic place) place))
    (define-inline (segments-at place) (and (place? place) (place-segments place)))

    (define-inline (set-place! place)
      (set-current! (dynamic-at place))
      (set-segments! (segments-at place)))

    ;; A coroutine gets a new segment each time it is resumed. All those with its tag count as one, so that a
    ;; jump from one part of it to another stays with its present caller.
    (define-record-type coroutine-tag
      (make-coroutine-tag)
      coroutine-tag?
      (mark tag-mark set-tag-mark!))

    ;; Marks a segment, and gives the mark that it had.
    (define (swap-mark! segment mark)
      (let* ((tag (segment-tag segment))
             (old (if (coroutine-tag? tag) (tag-mark tag) (segment-mark segment))))
        (if (coroutine-tag? tag) (set-tag-mark! tag mark) (set-segment-mark! segment mark))
        old))

    (define (same-segment? a b)
      (or (%eq? a b) (and (coroutine-tag? (segment-tag a)) (%eq? (segment-tag a) (segment-tag b)))))

    ;; The innermost segment that two chains share, or #f. They take turns, so that the time doesn't depend on
    ;; how much they share.
    (define (common-segment from to)
      (let turn ((one from) (one-mark (%box #f)) (other to) (other-mark (%box #f)))
        (cond ((not one) (and other (turn other other-mark one one-mark)))
              ((%eq? (swap-mark! one one-mark) other-mark) one)
              (else (turn other other-mark (segment-next one) one-mark)))))

    ;; A list of the segments of a chain that lie inside `common`, the outermost first.
    (define (segments-inside common chain)
      (do ((segment chain (segment-next segment)) (inside '() (%cons segment inside)))
          ((or (not segment) (and common (same-segment? segment common))) inside)))

    (define (copies? a b)
      (and (%eq? (segment-tag a) (segment-tag b))
           (%eq? (segment-frames a) (segment-frames b))
           (%eq? (segment-outside a) (segment-outside b))))

    (define (rewind-to! environment)
      (rewind! (dynamic-wind-of current) (dynamic-wind-of environment))
      (set-current! environment))

    (define (leave-all! leaving)
      (unless (null? leaving)
        (leave-all! (%cdr leaving))
        (rewind-to! segment-root)
        (leave-segment! (%car leaving))))

    (define (enter-all! entering)
      (unless (null? entering)
        (let ((segment (%car entering)))
          (rewind-to! (segment-outside segment))
          (enter-segment! (if (%eq? (segment-next segment) segments) segment (copy-segment segment segments)))
          (enter-all! (%cdr entering)))))

    ;; Makes a place the current one, by way of the thunks of the winds in between.
    (define (travel-across! place)
      (let ((to (segments-at place)))
        (unless (%eq? to segments)
          (let ((common (common-segment segments to)))
            (let skip ((leaving (segments-inside common segments)) (entering (segments-inside common to)))
              (if (and (%pair? leaving) (%pair? entering) (copies? (%car leaving) (%car entering)))
                  (skip (%cdr leaving) (%cdr entering))
                  (begin (leave-all! leaving) (enter-all! entering))))))
        (rewind-to! (dynamic-at place))))))
