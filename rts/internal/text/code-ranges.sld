;; Sets of code points, in the form of the sets of (schwa internal unicode tables), so that Unicode's own need
;; no conversion. Ranges never touch, so equal sets have equal bytes. Nothing here checks its arguments.
;;
;; A set's edges are the codes at which membership changes: each range's first code, and one past its last.
(define-library (schwa internal text code-ranges)
  (import (schwa primitives) (schwa internal core) (schwa internal sequences) (schwa internal unicode lookup))
  (export edge-count edge edges->ranges chars->ranges ranges-union ranges-intersection ranges-difference
          ranges-xor combine-all next-code)
  (begin
    (define (edge-count ranges) (%fxquotient (%bytevector-length ranges) field-bytes))
    (define (edge ranges k) (%fx+ (field ranges 0 k) (%fxand k 1)))

    (define (set-edge! ranges k code)
      (let ((value (%fx- code (%fxand k 1))))
        (count-up (byte 0 field-bytes)
          (%bytevector-set! ranges (%fx+ (%fx* k field-bytes) byte)
                            (%fxand (%fxshr value (%fx* byte 8)) #xFF)))))

    (define (make-ranges count) (allocate 'char-set (%make-bytevector (%fx* count field-bytes))))

    (define (edges->ranges edges)
      (let ((ranges (make-ranges (proper-length edges))))
        (do ((rest edges (%cdr rest)) (k 0 (%fx+ k 1))) ((null? rest) ranges)
          (set-edge! ranges k (%car rest)))))

    ;;; Algebra

    (define past-all #x110001)

    (define (edge-or-end ranges k) (if (%fx< k (edge-count ranges)) (edge ranges k) past-all))

    ;; The codes for which (keep? in-a? in-b?) holds. It must not hold of a code that is in neither.
    (define (combine keep? a b)
      (let ((result (make-ranges (%fx+ (edge-count a) (edge-count b)))))
        (define (odd? k) (%fx= (%fxand k 1) 1))
        (let loop ((i 0) (j 0) (count 0))
          (let* ((from-a (edge-or-end a i))
                 (from-b (edge-or-end b j))
                 (code (if (%fx< from-a from-b) from-a from-b))
                 (i (if (%fx= code from-a) (%fx+ i 1) i))
                 (j (if (%fx= code from-b) (%fx+ j 1) j)))
            (cond ((%fx= code past-all)
                   (let ((exact (make-ranges count)))
                     (%bytevector-copy! exact 0 result 0 (%bytevector-length exact))
                     exact))
                  ((eq? (keep? (odd? i) (odd? j)) (odd? count)) (loop i j count))
                  (else (set-edge! result count code)
                        (loop i j (%fx+ count 1))))))))

    (define (ranges-union a b) (combine (lambda (x y) (or x y)) a b))
    (define (ranges-intersection a b) (combine (lambda (x y) (and x y)) a b))
    (define (ranges-difference a b) (combine (lambda (x y) (and x (not y))) a b))
    (define (ranges-xor a b) (combine (lambda (x y) (not (eq? x y))) a b))

    ;; Applies an associative operation to one set or more. Pairing them off in rounds keeps a large result
    ;; from being copied once for each set.
    (define (combine-all operation sets)
      (define (pair-off sets)
        (if (or (null? sets) (null? (cdr sets)))
            sets
            (cons (operation (car sets) (cadr sets)) (pair-off (cddr sets)))))
      (if (null? (cdr sets)) (car sets) (combine-all operation (pair-off sets))))

    ;;; From characters: a merge sort whose runs are the stretches of the list that descend.

    (define (chars->ranges chars)
      (let loop ((rest chars) (edges '()) (runs '()))
        (if (null? rest)
            (combine-all ranges-union (cons (edges->ranges edges) runs))
            (let ((code (%char->fixnum (%car rest))))
              (cond ((or (null? edges) (%fx< (%fx+ code 1) (%car edges)))
                     (loop (%cdr rest) (cons code (cons (%fx+ code 1) edges)) runs))
                    ((%fx<= code (%car edges)) (loop (%cdr rest) (cons code (%cdr edges)) runs))
                    (else (loop rest '() (cons (edges->ranges edges) runs))))))))

    ;; The least member that is at least `code`, or #f.
    (define (next-code ranges code)
      (let search ((low 0) (high (edge-count ranges)))
        (cond ((%fx< low high)
               (let ((middle (%fxshr (%fx+ low high) 1)))
                 (if (%fx<= (edge ranges middle) code) (search (%fx+ middle 1) high) (search low middle))))
              ((%fx= (%fxand low 1) 1) code)
              (else (and (%fx< low (edge-count ranges)) (edge ranges low))))))))
