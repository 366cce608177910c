#!r6rs
;; Records with parents and protocols, hashtables and bytevectors, in plain R6RS.
(import (rnrs))

(define scale (read))

(define (show label value)
  (display label)
  (display " ")
  (display value)
  (newline))

;; Every intermediate result stays within the 31 bits of the narrowest fixnums.
(define (next-seed seed) (fxmod (fx+ (fx* seed 1103) 12345) 524287))

;;; Records: expression trees that are built, simplified and evaluated

(define-record-type node
  (fields (mutable visits))
  (protocol (lambda (new) (lambda () (new 0)))))

(define-record-type constant
  (parent node)
  (fields value)
  (protocol (lambda (super) (lambda (value) ((super) (fxand value 1023))))))

(define-record-type variable
  (parent node)
  (protocol (lambda (super) (lambda () ((super))))))

(define-record-type operation
  (parent node)
  (fields left right)
  (protocol (lambda (super) (lambda (left right) ((super) left right)))))

(define-record-type sum
  (parent operation)
  (protocol (lambda (super) (lambda (left right) ((super left right))))))

(define-record-type product
  (parent operation)
  (protocol (lambda (super) (lambda (left right) ((super left right))))))

(define (grow depth seed)
  (cond ((fxzero? depth) (if (fxodd? seed) (make-constant seed) (make-variable)))
        (else
         (let ((left (grow (fx- depth 1) (next-seed seed)))
               (right (grow (fx- depth 1) (next-seed (fx+ seed depth)))))
           (if (fxzero? (fxand seed 4)) (make-sum left right) (make-product left right))))))

(define (combine tree a b) (fxand (if (sum? tree) (fx+ a b) (fx* a b)) 1023))

(define (simplify tree)
  (if (operation? tree)
      (let ((left (simplify (operation-left tree))) (right (simplify (operation-right tree))))
        (cond ((and (constant? left) (constant? right))
               (make-constant (combine tree (constant-value left) (constant-value right))))
              ((sum? tree) (make-sum left right))
              (else (make-product left right))))
      tree))

(define (evaluate tree x)
  (node-visits-set! tree (fx+ (node-visits tree) 1))
  (cond ((operation? tree) (combine tree (evaluate (operation-left tree) x) (evaluate (operation-right tree) x)))
        ((constant? tree) (constant-value tree))
        (else x)))

(define (trees rounds)
  (do ((round 0 (fx+ round 1))
       (total 0 (let* ((tree (simplify (grow 10 round)))
                       (value (+ (evaluate tree 3) (evaluate tree (fxand round 1023)))))
                  (+ total value (node-visits tree)))))
      ((fx=? round rounds) total)))

;;; Hashtables: by number, by string and by identity

(define (tables rounds)
  (let ((words (let ((all (make-vector 4096)))
                 (do ((i 0 (fx+ i 1))) ((fx=? i 4096) all)
                   (vector-set! all i (string-append "word-" (number->string (fx* i 7)))))))
        (total 0))
    (do ((round 0 (fx+ round 1))) ((fx=? round rounds) total)
      (let ((numbers (make-eqv-hashtable))
            (strings (make-hashtable string-hash string=?))
            (objects (make-eq-hashtable)))
        (do ((i 0 (fx+ i 1)) (seed round (next-seed seed))) ((fx=? i 20000))
          (let ((word (vector-ref words (fxand seed 4095))))
            (hashtable-update! numbers (fxand seed 16383) (lambda (n) (fx+ n 1)) 0)
            (hashtable-set! strings word (fx+ (hashtable-ref strings word 0) 1))
            (if (hashtable-contains? objects word)
                (hashtable-delete! objects word)
                (hashtable-set! objects word i))))
        (let-values (((keys counts) (hashtable-entries numbers)))
          (vector-for-each (lambda (key count) (set! total (+ total (fx* key count)))) keys counts))
        (set! total (+ total (hashtable-size strings) (hashtable-size objects)))))))

;;; Bytevectors: packets that are written, summed and smoothed

(define packet-size 16)

(define (write-packets! bytes seed)
  (do ((at 0 (fx+ at packet-size)) (seed seed (next-seed seed))) ((fx=? at (bytevector-length bytes)))
    (bytevector-u32-set! bytes at (fx* seed 1000) (endianness big))
    (bytevector-s16-set! bytes (fx+ at 4) (fx- (fxand seed 4095) 2048) (endianness little))
    (bytevector-u16-native-set! bytes (fx+ at 6) (fxand seed 65535))
    (bytevector-ieee-double-native-set! bytes (fx+ at 8) (fl/ (fixnum->flonum seed) 64.0))))

(define (checksum bytes)
  (do ((at 0 (fx+ at packet-size))
       (sum 0 (fxand (fx+ (fxxor sum (fxarithmetic-shift-right (bytevector-u32-ref bytes at (endianness big)) 3))
                          (fx+ (bytevector-s16-ref bytes (fx+ at 4) (endianness little))
                               (bytevector-u8-ref bytes (fx+ at 7))))
                     #xFFFFFFF)))
      ((fx=? at (bytevector-length bytes)) sum)))

(define (smooth bytes)
  (do ((at 8 (fx+ at packet-size))
       (mean 0.0 (fl+ (fl* mean 0.75) (fl* (bytevector-ieee-double-native-ref bytes at) 0.25))))
      ((fx>=? at (bytevector-length bytes)) (exact (flfloor mean)))))

(define (packets rounds)
  (let ((bytes (make-bytevector (fx* packet-size 4096))))
    (do ((round 0 (fx+ round 1))
         (total 0 (begin (write-packets! bytes round) (+ total (checksum bytes) (smooth bytes)))))
        ((fx=? round rounds) total))))

(show "trees" (trees (* scale 120)))
(show "tables" (tables (* scale 2)))
(show "packets" (packets (* scale 60)))
