;; SRFI 160: the vectors of one type of number. The package's build makes a library of this for each type, by putting
;; its tag in place of every at sign.
(define-library (srfi 160 @)
  (import (scheme base) (scheme case-lambda) (srfi 160 base) (schwa internal checks) (schwa internal signatures)
          (schwa internal sequences) (schwa internal vectors numeric))
  (export make-@vector @vector @vector-unfold @vector-unfold-right @vector-copy @vector-reverse-copy @vector-append
          @vector-concatenate @vector-append-subvectors @? @vector? @vector-empty? @vector= @vector-ref @vector-length
          @vector-take @vector-take-right @vector-drop @vector-drop-right @vector-segment @vector-fold @vector-fold-right
          @vector-map @vector-map! @vector-for-each @vector-count @vector-cumulate @vector-take-while
          @vector-take-while-right @vector-drop-while @vector-drop-while-right @vector-index @vector-index-right
          @vector-skip @vector-skip-right @vector-any @vector-every @vector-partition @vector-filter @vector-remove
          @vector-set! @vector-swap! @vector-fill! @vector-reverse! @vector-copy! @vector-reverse-copy! @vector-unfold!
          @vector-unfold-right! @vector->list reverse-@vector->list list->@vector reverse-list->@vector @vector->vector
          vector->@vector make-@vector-generator @vector-comparator write-@vector)
  (begin
    (define kind (make-kind "@" "expected a vector of type @, got" @vector? make-@vector @vector-length @vector-ref @vector-set!))

    ;; Over one vector these have loops of their own, which keep the elements unboxed.
    (define @vector-fold
      (case-lambda
        ((f seed v)
         (a-procedure '@vector-fold f)
         (let ((size (size-of '@vector-fold kind v)))
           (do ((i 0 (+ i 1)) (seed seed (f seed (@vector-ref v i)))) ((= i size) seed))))
        ((f seed v . more) (fold-left '@vector-fold kind f seed (cons v more)))))

    (define @vector-map
      (case-lambda
        ((f v)
         (a-procedure '@vector-map f)
         (let ((result (make-@vector (size-of '@vector-map kind v))))
           (count-up (i 0 (@vector-length v)) (@vector-set! result i (f (@vector-ref v i))))
           result))
        ((f v . more) (map-to-new '@vector-map kind f (cons v more)))))

    (define-for-kind kind
      (@vector-unfold unfold f size seed) (@vector-unfold-right unfold-right f size seed)
      (@vector-unfold! unfold! f v start end seed) (@vector-unfold-right! unfold-right! f v start end seed)
      (@vector-copy copy v . range) (@vector-reverse-copy reverse-copy v . range)
      (@vector-append concatenate . all) (@vector-concatenate concatenate all) (@vector-append-subvectors append-parts . parts)
      (@vector-empty? empty? v) (@vector= all-equal? . all)
      (@vector-take take v count) (@vector-take-right take-right v count) (@vector-drop drop v count)
      (@vector-drop-right drop-right v count) (@vector-segment segment v count)
      (@vector-fold-right fold-right f seed . all) (@vector-map! map! f . all) (@vector-for-each visit f . all)
      (@vector-count count f . all) (@vector-cumulate cumulate f seed v)
      (@vector-take-while take-while f v) (@vector-take-while-right take-while-right f v)
      (@vector-drop-while drop-while f v) (@vector-drop-while-right drop-while-right f v)
      (@vector-index index f . all) (@vector-index-right index-right f . all) (@vector-skip skip f . all)
      (@vector-skip-right skip-right f . all) (@vector-any any f . all) (@vector-every every f . all)
      (@vector-partition partition f v) (@vector-filter filter f v) (@vector-remove remove f v)
      (@vector-swap! swap! v i j) (@vector-fill! fill! v x . range) (@vector-reverse! reverse! v . range)
      (@vector-copy! copy! to at from . range) (@vector-reverse-copy! reverse-copy! to at from . range)
      (reverse-@vector->list to-reversed-list v . range) (reverse-list->@vector from-reversed-list items)
      (@vector->vector to-vector v . range) (vector->@vector from-vector v . range)
      (make-@vector-generator generator v . range) (write-@vector write-elements v . port))

    (define @vector-comparator (comparator-of kind))))
