;; The operations of SRFI 160, once for all twelve types. Each takes the name that it was called by and a kind, and has any
;; further arguments in a list.
(define-library (schwa internal vectors numeric)
  (import (scheme base) (scheme write) (only (schwa internal exceptions) raise-error)
          (only (srfi 128) make-default-comparator comparator-hash <?)
          (schwa primitives) (schwa internal checks) (schwa internal signatures) (schwa internal sequences)
          (only (schwa internal comparators type) new-comparator) (only (schwa internal numeric-vectors) numeric-vector-bytes)
          (only (schwa internal transparent) c64-type c128-type) (only (schwa internal io output) check-textual-output))
  (export make-kind define-for-kind size-of unfold unfold-right unfold! unfold-right! copy reverse-copy concatenate append-parts
          empty? all-equal? take take-right drop drop-right segment fold-left fold-right map-to-new map! visit count cumulate
          take-while take-while-right drop-while drop-while-right index index-right skip skip-right any every partition filter
          remove swap! fill! reverse! copy! reverse-copy! to-reversed-list from-reversed-list to-vector from-vector generator
          write-elements comparator-of)
  (begin
    (define-record-type numeric-kind
      (make-kind tag complaint test maker measure getter setter)
      #f
      (tag tag)
      (complaint complaint)
      (test test)
      (maker maker)
      (measure measure)
      (getter getter)
      (setter setter))

    (define-syntax define-for-kind
      (syntax-rules ()
        ((_ kind (name operation . parameters) ...)
         (begin (define (name . parameters) (pass (operation 'name kind) . parameters)) ...))))

    (define-syntax pass
      (syntax-rules ()
        ((_ (start ...) parameter ...) (start ... parameter ...))
        ((_ (start ...) parameter ... . rest) (start ... parameter ... rest))))

    (define (size-of who kind v) (if ((test kind) v) ((measure kind) v) (raise-error #f who (complaint kind) (list v))))
    (define (ref kind v i) ((getter kind) v i))
    (define (put! kind v i x) ((setter kind) v i x))

    ;; Gives a start and an end.
    (define (range-within who size range)
      (check (<= (length range) 2) who "at most a start and an end" range)
      (let ((start (if (pair? range) (car range) 0)) (end (if (= (length range) 2) (cadr range) size)))
        (check-range who start end size)
        (values start end)))

    (define (range-of who kind v range) (range-within who (size-of who kind v) range))

    (define (tabulate kind size f) (let ((v ((maker kind) size))) (count-up (i 0 size) (put! kind v i (f i))) v))

    ;;; Copying, which moves bytes

    (define (bytes-of v)
      (numeric-vector-bytes (cond ((%record-of? v c64-type) (%field-ref v 0 c64-type))
                                  ((%record-of? v c128-type) (%field-ref v 0 c128-type))
                                  (else v))))

    (define (move! kind to at from start end)
      (when (< start end)
        (let ((width (quotient (bytevector-length (bytes-of from)) ((measure kind) from))))
          (bytevector-copy! (bytes-of to) (* at width) (bytes-of from) (* start width) (* end width)))))

    (define (part kind v start end) (let ((new ((maker kind) (- end start)))) (move! kind new 0 v start end) new))

    (define (copy who kind v range) (let-values (((start end) (range-of who kind v range))) (part kind v start end)))

    (define (copy! who kind to at from range)
      (let-values (((start end) (range-of who kind from range)))
        (check-destination who at (- end start) (size-of who kind to))
        (move! kind to at from start end)))

    (define (swap! who kind v i j)
      (check-index who i (size-of who kind v))
      (check-index who j (size-of who kind v))
      (let ((x (ref kind v i))) (put! kind v i (ref kind v j)) (put! kind v j x)))

    (define (reverse! who kind v range)
      (let-values (((start end) (range-of who kind v range)))
        (do ((i start (+ i 1)) (j (- end 1) (- j 1))) ((>= i j)) (swap! who kind v i j))))

    (define (reverse-copy who kind v range) (let ((new (copy who kind v range))) (reverse! who kind new '()) new))
    (define (reverse-copy! who kind to at from range) (copy! who kind to at (reverse-copy who kind from range) '()))

    (define (fill! who kind v x range)
      (let-values (((start end) (range-of who kind v range))) (count-up (i start end) (put! kind v i x))))

    (define (concatenate who kind all)
      (a-list who all)
      (let* ((sizes (map (lambda (v) (size-of who kind v)) all)) (new ((maker kind) (apply + sizes))))
        (do ((all all (cdr all)) (sizes sizes (cdr sizes)) (at 0 (+ at (car sizes)))) ((null? all) new)
          (move! kind new at (car all) 0 (car sizes)))))

    (define (append-parts who kind parts)
      (check (= (remainder (length parts) 3) 0) who "a start and an end after each vector" parts)
      (do ((parts parts (list-tail parts 3))
           (done '() (cons (copy who kind (car parts) (list (cadr parts) (list-ref parts 2))) done)))
          ((null? parts) (concatenate who kind (reverse done)))))

    (define (all-but who kind v count)
      (check (and (%fixnum? count) (<= 0 count (size-of who kind v))) who "a count that is at most the length" count)
      (- (size-of who kind v) count))

    (define (take who kind v count) (all-but who kind v count) (part kind v 0 count))
    (define (drop who kind v count) (all-but who kind v count) (copy who kind v (list count)))
    (define (take-right who kind v count) (copy who kind v (list (all-but who kind v count))))
    (define (drop-right who kind v count) (part kind v 0 (all-but who kind v count)))

    (define (segment who kind v count)
      (check (and (exact-integer? count) (> count 0)) who "a count above 0" count)
      (let ((size (size-of who kind v)))
        (let from ((start 0))
          (if (< start size) (cons (part kind v start (min size (+ start count))) (from (+ start count))) '()))))

    ;;; Unfolding

    (define (unfold-along! kind f v first count step seed)
      (do ((i first (+ i step)) (left count (- left 1))
           (seed seed (let-values (((x next) (f i seed))) (put! kind v i x) next)))
          ((= left 0) v)))

    (define (unfold! who kind f v start end seed)
      (a-procedure who f)
      (check-range who start end (size-of who kind v))
      (unfold-along! kind f v start (- end start) 1 seed))

    (define (unfold-right! who kind f v start end seed)
      (a-procedure who f)
      (check-range who start end (size-of who kind v))
      (unfold-along! kind f v (- end 1) (- end start) -1 seed))

    (define (unfold who kind f size seed) (a-count who size) (unfold! who kind f ((maker kind) size) 0 size seed))
    (define (unfold-right who kind f size seed) (a-count who size) (unfold-right! who kind f ((maker kind) size) 0 size seed))

    ;;; Walks over one vector or more, as far as the shortest goes

    (define (shortest who kind f all)
      (a-procedure who f)
      (check (pair? all) who "at least one vector" all)
      (apply min (map (lambda (v) (size-of who kind v)) all)))

    (define (row kind all i) (map (lambda (v) (ref kind v i)) all))
    (define (call-at kind f all i) (if (null? (cdr all)) (f (ref kind (car all) i)) (apply f (row kind all i))))

    (define (fold-left who kind f seed all)
      (let ((size (shortest who kind f all))) (do ((i 0 (+ i 1)) (seed seed (apply f seed (row kind all i)))) ((= i size) seed))))

    (define (fold-right who kind f seed all)
      (do ((i (- (shortest who kind f all) 1) (- i 1)) (seed seed (apply f seed (row kind all i)))) ((< i 0) seed)))

    (define (map-to-new who kind f all) (tabulate kind (shortest who kind f all) (lambda (i) (call-at kind f all i))))
    (define (map! who kind f all) (count-up (i 0 (shortest who kind f all)) (put! kind (car all) i (call-at kind f all i))))
    (define (visit who kind f all) (count-up (i 0 (shortest who kind f all)) (call-at kind f all i)))

    (define (count who kind f all)
      (do ((size (shortest who kind f all)) (i 0 (+ i 1)) (n 0 (if (call-at kind f all i) (+ n 1) n))) ((= i size) n)))

    (define (cumulate who kind f seed v)
      (tabulate kind (shortest who kind f (list v)) (lambda (i) (set! seed (f seed (ref kind v i))) seed)))

    ;; The first index from one end at which the truth of what `f` gives is `wanted`, or #f.
    (define (search who kind f all wanted step)
      (let ((size (shortest who kind f all)))
        (let next ((i (if (> step 0) 0 (- size 1))))
          (and (< -1 i size) (if (eq? (not (call-at kind f all i)) wanted) (next (+ i step)) i)))))

    (define (index who kind f all) (search who kind f all #t 1))
    (define (index-right who kind f all) (search who kind f all #t -1))
    (define (skip who kind f all) (search who kind f all #f 1))
    (define (skip-right who kind f all) (search who kind f all #f -1))

    (define (any who kind f all)
      (let ((size (shortest who kind f all))) (let next ((i 0)) (and (< i size) (or (call-at kind f all i) (next (+ i 1)))))))

    (define (every who kind f all)
      (do ((size (shortest who kind f all)) (i 0 (+ i 1)) (last #t (call-at kind f all i))) ((or (not last) (= i size)) last)))

    (define (end-of-prefix who kind f v) (or (skip who kind f (list v)) (size-of who kind v)))
    (define (start-of-suffix who kind f v) (+ (or (skip-right who kind f (list v)) -1) 1))

    (define (take-while who kind f v) (take who kind v (end-of-prefix who kind f v)))
    (define (drop-while who kind f v) (drop who kind v (end-of-prefix who kind f v)))
    (define (take-while-right who kind f v) (drop who kind v (start-of-suffix who kind f v)))
    (define (drop-while-right who kind f v) (take who kind v (start-of-suffix who kind f v)))

    ;; Those that fail fill the new vector from its end, and are then turned around.
    (define (partition who kind f v)
      (let* ((size (shortest who kind f (list v))) (new ((maker kind) size)))
        (let next ((i 0) (passed 0))
          (cond ((= i size) (reverse! who kind new (list passed)) (values new passed))
                ((f (ref kind v i)) (put! kind new passed (ref kind v i)) (next (+ i 1) (+ passed 1)))
                (else (put! kind new (- size (- i passed) 1) (ref kind v i)) (next (+ i 1) passed))))))

    (define (filter who kind f v) (let-values (((new passed) (partition who kind f v))) (take who kind new passed)))
    (define (remove who kind f v) (let-values (((new passed) (partition who kind f v))) (drop who kind new passed)))

    ;;; Conversions

    (define (to-vector who kind v range)
      (let*-values (((start end) (range-of who kind v range)) ((new) (make-vector (- end start))))
        (count-up (i start end) (vector-set! new (- i start) (ref kind v i)))
        new))

    (define (from-vector who kind v range)
      (a-vector who v)
      (let-values (((start end) (range-within who (vector-length v) range)))
        (tabulate kind (- end start) (lambda (i) (vector-ref v (+ start i))))))

    (define (to-reversed-list who kind v range) (reverse (vector->list (to-vector who kind v range))))
    (define (from-reversed-list who kind items) (a-list who items) (from-vector who kind (list->vector (reverse items)) '()))

    (define (generator who kind v range)
      (let-values (((i end) (range-of who kind v range)))
        (lambda () (cond ((< i end) (set! i (+ i 1)) (ref kind v (- i 1))) (else (eof-object))))))

    (define (write-elements who kind v ports)
      (let ((items (vector->list (to-vector who kind v '()))) (port (if (pair? ports) (car ports) (current-output-port))))
        (check-textual-output who port)
        (write-string (string-append "#" (tag kind)) port)
        (write items port)))

    ;;; Comparing

    (define (empty? who kind v) (= (size-of who kind v) 0))

    (define (all-equal? who kind all)
      (let ((sizes (map (lambda (v) (size-of who kind v)) all)))
        (or (null? all) (and (apply = (car sizes) sizes) (every who kind = (cons (car all) all))))))

    ;; The shorter vector comes first.
    (define (comparator-of kind)
      (define (elements v) (to-vector 'comparator kind v '()))
      (new-comparator (test kind)
                      (lambda (a b) (all-equal? '=? kind (list a b)))
                      (lambda (a b) (<? (make-default-comparator) (elements a) (elements b)))
                      (lambda (v) (comparator-hash (make-default-comparator) (elements v)))))))
