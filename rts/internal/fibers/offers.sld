;; The queues in which fibers wait, first come first served. A fiber may wait in several, so an offer can be
;; withdrawn from the middle of one: a queue is a ring that is linked both ways.
(define-library (schwa internal fibers offers)
  (import (schwa primitives) (schwa internal core))
  (export make-queue first-offer offer? offer-fiber offer-message add-offer! remove-offer!)
  (begin
    (define-record-type queue
      (make-queue)
      #f
      (first first-offer set-first-offer!)) ; #f if it is empty

    (define-record-type offer
      (make-offer queue fiber message previous next)
      offer?
      (queue offer-queue)
      (fiber offer-fiber)
      (message offer-message)               ; what the fiber brings
      (previous offer-previous set-offer-previous!)
      (next offer-next set-offer-next!))

    (define-inline (link! a b)
      (set-offer-next! a b)
      (set-offer-previous! b a))

    ;; An offer that is alone in its queue has no links.
    (define-inline (add-offer! queue fiber message)
      (let ((offer (make-offer queue fiber message #f #f)) (first (first-offer queue)))
        (if first (add-behind! first offer) (set-first-offer! queue offer))
        offer))

    (define (add-behind! first offer)
      (link! (or (offer-previous first) first) offer)
      (link! offer first))

    (define-inline (remove-offer! offer)
      (if (offer-next offer) (unlink! offer) (set-first-offer! (offer-queue offer) #f)))

    (define (unlink! offer)
      (let ((queue (offer-queue offer)) (previous (offer-previous offer)) (next (offer-next offer)))
        (when (%eq? (first-offer queue) offer) (set-first-offer! queue next))
        (cond ((%eq? previous next) (set-offer-previous! next #f) (set-offer-next! next #f))
              (else (link! previous next)))))))
