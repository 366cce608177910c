;; The buffer that holds the message between Scheme and a JavaScript host, and a cursor in it.
;; src/abi/messages.ts says what a message holds. The buffer never moves.
(define-library (schwa internal js message)
  (import (schwa primitives) (schwa internal core))
  (export rewind! restart! has-usual-room? try-to-grow! position field set-field! arrays set-arrays!
          at-token? take-number! take-float! take-words! put-number! put-token! put-float! put-words!
          put-address! put-short-message! words-for-bytes)
  (begin
    (define usual-room 16000)
    (define most-room #xFFFFFFF)

    (define usual-buffer (allocate 'js (%make-message usual-room)))
    (define buffer usual-buffer)
    (define room 0)                         ; in words, and 0 until the first message
    (define at 0)

    ;; #f, or a table of the vectors that this message has had so far.
    (define table #f)
    (define-inline (arrays) table)
    (define-inline (set-arrays! new) (set! table new))

    (define-inline (position) at)
    (define-inline (field index) (%message-ref buffer index))
    (define-inline (set-field! index number) (%message-set! buffer index number))

    (define-inline (rewind!)
      (set! at (%field/end))
      (set! table #f))

    (define-inline (use! new size)
      (set! buffer new)
      (set! room size)
      (set-field! (%field/room) size)
      (%message-publish! new))

    (define-inline (has-usual-room?) (%fx= room usual-room))

    (define-inline (set-fields! message kind subject value-count)
      (%message-set! message (%field/kind) kind)
      (%message-set! message (%field/subject) subject)
      (%message-set! message (%field/dropped-count) 0)
      (%message-set! message (%field/value-count) value-count))

    ;; Starts a message, and lets go of any buffer that the last one needed.
    (define-inline (restart! kind subject value-count)
      (unless (has-usual-room?) (use! usual-buffer usual-room))
      (rewind!)
      (set-fields! buffer kind subject value-count))

    ;; A whole message of up to two fixnums, which drops nothing.
    (define-inline (put-short-message! kind subject count a b)
      (let ((message buffer))
        (set-fields! message kind subject count)
        (%message-set! message (%field/end) a)
        (%message-set! message (%fx+ (%field/end) 1) b)))

    ;; Moves the message to a buffer with room for `size` words, and tells whether it could.
    (define try-to-grow!
      (%noinline
       (lambda (size)
         (let ((new (and (%fx< usual-room size) (%fx<= size most-room)
                         (or (%make-message size) (begin (%collect) (%make-message size))))))
           (and new
                (begin (%message-copy-out! buffer 0 new at)
                       (use! new size)
                       #t))))))

    (define grow!
      (%noinline
       (lambda (count)
         (unless (and (%fx<= count most-room)
                      (or (try-to-grow! (%fx+ (%fx* at 2) count)) (try-to-grow! (%fx+ at count))))
           (%fail 'js "not enough memory to pass so much to JavaScript")))))

    ;; Each of these moves past `count` words and gives the index of the first.
    (define-inline (skip! count)
      (let ((start at))
        (set! at (%fx+ start count))
        start))

    (define-inline (claim! count)
      (when (%fx> count (%fx- room at)) (grow! count))
      (skip! count))

    (define (words-for-bytes count) (%fx+ (%fxshr (%fx- count 1) 2) 1))

    (define-inline (at-token?) (%message-token? buffer at))
    (define-inline (take-number!) (%message-ref buffer (skip! 1)))
    (define-inline (take-float!) (%message-float-ref buffer (skip! 2)))
    (define (take-words! object count) (%message-copy-out! buffer (skip! count) object count))

    (define-syntax define-putter
      (syntax-rules ()
        ((_ (name operand ...) count %set!)
         (define-inline (name operand ...) (let ((index (claim! count))) (%set! buffer index operand ...))))))

    (define-putter (put-number! number) 1 %message-set!)
    (define-putter (put-token! token) 1 %message-set-token!)
    (define-putter (put-float! x) 2 %message-set-float!)
    (define-putter (put-words! object count) count %message-copy-in!)
    (define-putter (put-address! vector element) 1 %message-set-address!)))
