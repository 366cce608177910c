;; SRFI 42: eager comprehensions.
(define-library (srfi 42)
  (import (scheme base) (only (srfi 1) every concatenate) (schwa primitives) (schwa internal checks) (schwa internal signatures)
          (schwa internal comprehensions generators))
  (export do-ec list-ec append-ec string-ec string-append-ec vector-ec vector-of-length-ec sum-ec product-ec min-ec max-ec
          any?-ec every?-ec first-ec last-ec fold-ec fold3-ec
          : :list :string :vector :integers :range :real-range :char-range :port :dispatched :do :let :parallel :while :until
          :-dispatch-ref :-dispatch-set! make-initial-:-dispatch dispatch-union :generator-proc)
  (begin
    (define-syntax do-ec
      (syntax-rules ()
        ((_ qualifier ... command) (begin (qualified (qualifier ...) command) (%unspecified)))))

    (define-syntax qualified
      (syntax-rules (nested if not and or begin)
        ((_ () body) (let () body))
        ((_ ((nested inner ...) . more) body) (qualified (inner ... . more) body))
        ((_ ((if test) . more) body) (if test (qualified more body)))
        ((_ ((not test) . more) body) (if (not test) (qualified more body)))
        ((_ ((and test ...) . more) body) (if (and test ...) (qualified more body)))
        ((_ ((or test ...) . more) body) (if (or test ...) (qualified more body)))
        ((_ ((begin command ...) . more) body) (let () command ... (qualified more body)))
        ((_ ((generator:id . operands) . more) body) (generator:id (run-loop (qualified more body)) . operands))
        ((_ (other . more) body) (syntax-error "a qualifier is a generator, a filter or a `begin`, but this is" other))))

    ;;; Comprehensions

    (define-syntax fold-ec
      (syntax-rules ()
        ((_ seed qualifier ... expression add)
         (let ((result seed)) (do-ec qualifier ... (let ((x expression)) (set! result (add x result)))) result))))

    (define-syntax fold3-ec
      (syntax-rules ()
        ((_ default qualifier ... expression start add)
         (let ((result #f) (started? #f))
           (do-ec qualifier ... (let ((x expression)) (set! result (if started? (add x result) (start x))) (set! started? #t)))
           (if started? result default)))))

    (define-syntax first-ec
      (syntax-rules ()
        ((_ default qualifier ... expression) (call/cc (lambda (return) (do-ec qualifier ... (return expression)) default)))))

    (define-syntax define-comprehensions
      (syntax-rules ::: ()
                    ((_ (qualifier expression) ((name parameter :::) expansion) :::)
                     (begin (define-syntax name (syntax-rules () ((_ parameter ::: qualifier ... expression) expansion))) :::))))

    (define (nothing-for who) (%fail who "there are no values"))

    (define (sized count items)
      (unless (eqv? count (length items))
        (%fail 'vector-of-length-ec "wrong count of values (expected, got):" count (length items)))
      (list->vector items))

    (define-comprehensions (q e)
      ((list-ec) (reverse (fold-ec '() q ... e cons)))
      ((append-ec) (concatenate (list-ec q ... e)))
      ((string-ec) (list->string (list-ec q ... e)))
      ((string-append-ec) (apply string-append (list-ec q ... e)))
      ((vector-ec) (list->vector (list-ec q ... e)))
      ((vector-of-length-ec count) (let ((size count)) (sized size (list-ec q ... e))))
      ((sum-ec) (fold-ec 0 q ... e +))
      ((product-ec) (fold-ec 1 q ... e *))
      ((min-ec) (fold3-ec (nothing-for 'min-ec) q ... e min min))
      ((max-ec) (fold3-ec (nothing-for 'max-ec) q ... e max max))
      ((last-ec default) (fold3-ec default q ... e values (lambda (x earlier) x)))
      ((any?-ec) (first-ec #f q ... (if e) #t))
      ((every?-ec) (first-ec #t q ... (not e) #f)))

    ;;; The generator that goes by the types of its arguments

    (define (initial-dispatch arguments)
      (define count (length arguments))
      (define (all? test) (every test arguments))
      (define (bounds)
        (apply values (case count ((1) (list 0 (car arguments) 1)) ((2) (append arguments '(1))) (else arguments))))
      (cond ((= count 0) 'SRFI42)
            ((all? list?) (:generator-proc (:list (concatenate arguments))))
            ((all? string?) (:generator-proc (:string (apply string-append arguments))))
            ((all? vector?) (:generator-proc (:vector (apply vector-append arguments))))
            ((> count 3) #f)
            ((all? exact-integer?) (let-values (((start stop step) (bounds))) (:generator-proc (:range start stop step))))
            ((all? real?) (let-values (((start stop step) (bounds))) (:generator-proc (:real-range start stop step))))
            ((and (= count 2) (all? char?)) (:generator-proc (:char-range (car arguments) (cadr arguments))))
            ((not (input-port? (car arguments))) #f)
            ((= count 1) (:generator-proc (:port (car arguments))))
            (else (and (= count 2) (procedure? (cadr arguments)) (:generator-proc (:port (car arguments) (cadr arguments)))))))

    (define (make-initial-:-dispatch) initial-dispatch)

    (define current-dispatch initial-dispatch)

    (define (:-dispatch-ref) current-dispatch)
    (define-checked (:-dispatch-set! (dispatch a-procedure)) (set! current-dispatch dispatch))

    (define-checked (dispatch-union (first a-procedure) (second a-procedure))
      (define (as-list x) (if (list? x) x (list x)))
      (lambda (arguments)
        (let ((a (first arguments)) (b (second arguments)))
          (cond ((not (and a b)) (or a b))
                ((null? arguments) (append (as-list a) (as-list b)))
                (else (%fail 'dispatch-union "both dispatchers take the arguments" arguments))))))

    (define-syntax :
      (syntax-rules (index)
        ((_ k x (index i) first more ...) (:dispatched k x (index i) (:-dispatch-ref) first more ...))
        ((_ k x first more ...) (:dispatched k x (:-dispatch-ref) first more ...))))))
