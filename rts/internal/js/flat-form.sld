;; Deep conversion, to and from the flat form of src/abi/messages.ts: nested vectors, each of which starts
;; with whether it is an object. Each container is noted before its parts are converted, which keeps sharing
;; and cycles.
(define-library (schwa internal js flat-form)
  (import (schwa primitives) (schwa internal core) (schwa internal eq-table) (schwa internal table)
          (only (schwa internal sequences) count-up proper-length) (only (schwa internal lists) reverse)
          (only (schwa internal vectors) make-vector vector->list)
          (only (schwa internal procedures) values->list)
          (only (schwa internal symbols) string->symbol) (only (schwa internal strings) string)
          (only (schwa internal numbers exactness) inexact) (only (schwa internal js proxies) js-null))
  (export unflatten flatten data-parts json-parts items-of)
  (begin
    ;; An object becomes an association list with symbols for keys.
    (define (unflatten root)
      (define made (make-eq-table))
      (define (convert x)
        (cond ((%eq? x js-null) 'null)
              ((not (%vector? x)) x)
              ((eq-table-ref made x #f))
              ((%vector-ref x 0) (convert-object x))
              (else (convert-array x))))
      (define (convert-array flat)
        (let ((items (make-vector (%fx- (%vector-length flat) 1) #f)))
          (eq-table-set! made flat items)
          (count-up (i 0 (%vector-length items))
            (%vector-set! items i (convert (%vector-ref flat (%fx+ i 1)))))
          items))
      (define (convert-object flat)
        (let ((fields (do ((i (%fx- (%vector-length flat) 2) (%fx- i 2))
                           (fields '() (%cons (%cons (string->symbol (%vector-ref flat i)) #f) fields)))
                          ((%fx< i 0) fields))))
          (eq-table-set! made flat fields)
          (do ((rest fields (%cdr rest)) (i 2 (%fx+ i 2))) ((null? rest) fields)
            (%set-cdr! (%car rest) (convert (%vector-ref flat i))))))
      (convert root))

    ;; (parts-of x) gives #f for what has no parts, which (leaf x) converts. Otherwise it gives a list of
    ;; whether x is to be an object, and then of its items, or of its keys and values in turn.
    (define (flatten root parts-of leaf)
      (define made (make-eq-table))
      (let convert ((x root))
        (cond ((eq-table-ref made x #f))
              ((parts-of x)
               => (lambda (parts)
                    (let ((flat (make-vector (proper-length parts) #f)))
                      (eq-table-set! made x flat)
                      (do ((rest parts (%cdr rest)) (i 0 (%fx+ i 1))) ((null? rest) flat)
                        (%vector-set! flat i (convert (%car rest)))))))
              ((%char? x) (string x))
              ((%ratnum? x) (inexact x))
              (else (leaf x)))))

    ;; The elements of a list, with the last cdr of one that is improper. A hash table's are vectors of a key
    ;; and a value.
    (define (items-of x)
      (if (table? x)
          (fold-entries-backward x (key value) (items '()) (%cons (%vector key value) items))
          (let next ((rest x) (slow x) (odd? #f) (items '()))
            (cond ((%pair? rest)
                   (check (not (%eq? (%cdr rest) slow)) 'js "a list that is not circular" x)
                   (next (%cdr rest) (if odd? (%cdr slow) slow) (not odd?) (%cons (%car rest) items)))
                  (else (reverse (if (null? rest) items (%cons rest items))))))))

    (define (array-parts x)
      (cond ((%vector? x) (%cons #f (vector->list x)))
            ((%values? x) (%cons #f (values->list x)))
            ((or (%pair? x) (null? x)) (%cons #f (items-of x)))
            (else #f)))

    (define (all? holds? items) (or (null? items) (and (holds? (%car items)) (all? holds? (%cdr items)))))

    ;; Each pair is a key, which is a symbol or a string, and its value.
    (define (object-parts pairs)
      (%cons #t
             (let next ((rest pairs))
               (if (null? rest)
                   rest
                   (let ((key (caar rest)))
                     (%cons (if (%symbol? key) (%symbol-name key) key)
                            (%cons (cdar rest) (next (%cdr rest)))))))))

    ;; For `scheme->js`.
    (define (data-parts x)
      (if (and (proper-length x) (all? (lambda (item) (and (%pair? item) (%symbol? (%car item)))) x))
          (object-parts x)
          (array-parts x)))

    ;; For a handle in JSON.
    (define (json-parts x)
      (cond ((table? x)
             (let ((pairs (fold-entries-backward x (key value) (pairs '()) (%cons (%cons key value) pairs))))
               (if (all? (lambda (pair) (or (%symbol? (%car pair)) (%string? (%car pair)))) pairs)
                   (object-parts pairs)
                   (%cons #f (items-of x)))))
            ((and (%record? x) (%pair? (%record-type-fields (%record-type-of x))))
             (object-parts (let next ((names (%record-type-fields (%record-type-of x))) (i 0))
                             (if (null? names)
                                 names
                                 (%cons (%cons (%car names) (%record-ref x i))
                                        (next (%cdr names) (%fx+ i 1)))))))
            (else (array-parts x))))))
