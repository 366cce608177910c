;; Conditions, R6RS libraries 7.2, 7.3, 8.1 and 11.3. A simple condition is a record that descends from
;; `&condition`. Every error object is a compound one, whose components follow from its kind.
(define-library (schwa internal conditions)
  (import (only (schwa primitives) %car %cdr %cons %eq? %list %make-symbol %pair? %procedure? %fail %string?
                %symbol? %record-of? %record-type? %record-type-of %record-type-name)
          (except (schwa internal core) define-record-type)
          (only (schwa internal sequences) proper-length walk-list)
          (only (schwa internal lists walks) append-two append-backward reverse-unchecked)
          (only (schwa internal equal) same-characters?) (only (schwa internal symbols) symbol->string)
          (only (schwa internal records types) instance? type-parent)
          (only (rnrs records syntactic) define-record-type fields immutable parent)
          (schwa internal conditions errors) (schwa internal io errno))
  (export &assertion &condition &error &implementation-restriction &irritants &lexical &message
          &non-continuable &serious &syntax &undefined &violation &warning &who assertion-violation? condition
          condition-accessor condition-irritants condition-message condition-predicate condition-who
          condition? define-condition-type error? implementation-restriction-violation? irritants-condition?
          lexical-violation? make-assertion-violation make-error make-implementation-restriction-violation
          make-irritants-condition make-lexical-violation make-message-condition
          make-non-continuable-violation make-serious-condition make-syntax-violation make-undefined-violation
          make-violation make-warning make-who-condition message-condition? non-continuable-violation?
          serious-condition? simple-conditions syntax-violation-form syntax-violation-subform
          syntax-violation? undefined-violation? violation? warning? who-condition? &i/o
          &i/o-file-already-exists &i/o-file-does-not-exist &i/o-file-is-read-only &i/o-file-protection
          &i/o-filename &i/o-invalid-position &i/o-port &i/o-read &i/o-write i/o-error-filename i/o-error-port
          i/o-error-position i/o-error? i/o-file-already-exists-error? i/o-file-does-not-exist-error?
          i/o-file-is-read-only-error? i/o-file-protection-error? i/o-filename-error?
          i/o-invalid-position-error? i/o-port-error? i/o-read-error? i/o-write-error? make-i/o-error
          make-i/o-file-already-exists-error make-i/o-file-does-not-exist-error
          make-i/o-file-is-read-only-error make-i/o-file-protection-error make-i/o-filename-error
          make-i/o-invalid-position-error make-i/o-port-error make-i/o-read-error make-i/o-write-error
          &i/o-decoding make-i/o-decoding-error i/o-decoding-error? &i/o-encoding make-i/o-encoding-error
          i/o-encoding-error? i/o-encoding-error-char &no-infinities make-no-infinities-violation
          no-infinities-violation? &no-nans make-no-nans-violation no-nans-violation?)
  (begin
    (define-record-type (&condition make-simple-condition simple-condition?))

    (define (condition? x) (or (simple-condition? x) (error-record? x)))

    ;;; Components

    ;; Of anything, in a list that the caller must not change or give away.
    (define (components-of x)
      (cond ((simple-condition? x) (%list x))
            ((compound-condition? x) (compound-components x))
            ((error-record? x) (implied-components x))
            (else '())))

    (define (checked-components who x)
      (check (condition? x) who "a condition" x)
      (components-of x))

    (define (simple-conditions x) (append-two 'simple-conditions (checked-components 'simple-conditions x) '()))

    ;; The first component that passes the test, or #f.
    (define (find-component passes? x) (first-passing passes? (components-of x)))

    (define (first-passing passes? components)
      (and (%pair? components)
           (if (passes? (%car components)) (%car components) (first-passing passes? (%cdr components)))))

    (define (component-for who name passes? x)
      (or (find-component passes? x) (%fail who "not a condition of the type (value, type):" x name)))

    (define (check-condition-type who type)
      (check (and (%record-type? type)
                  (let up ((type type)) (and type (or (%eq? type &condition) (up (type-parent type))))))
             who "a subtype of &condition" type))

    (define (condition-predicate type)
      (check-condition-type 'condition-predicate type)
      (lambda (x) (and (find-component (lambda (x) (instance? x type)) x) #t)))

    (define (condition-accessor type access)
      (check-condition-type 'condition-accessor type)
      (check-procedure 'condition-accessor access)
      (lambda (x)
        (access (component-for 'condition-accessor (%record-type-name type) (lambda (x) (instance? x type)) x))))

    (define-syntax define-condition-type
      (syntax-rules ()
        ((_ name:id supertype:id constructor:id predicate:id (field:id accessor:id) ...)
         (name-accessors ((field:id accessor:id) ...) () name:id supertype:id constructor:id predicate:id))))

    ;; Each step makes a name for the accessor of the record type itself.
    (define-syntax name-accessors
      (syntax-rules ()
        ((_ ((field accessor) . more) (done ...) . names)
         (name-accessors more (done ... (field accessor own-accessor)) . names))
        ((_ () ((field accessor own-accessor) ...) name supertype constructor predicate)
         (begin
           (define-record-type (name constructor simple?)
             (parent supertype)
             (fields (immutable field own-accessor) ...))
           (define (predicate x) (and (find-component simple? x) #t))
           (define (accessor x) (own-accessor (component-for 'accessor 'name simple? x)))
           ...))))

    ;;; The standard types

    (define-condition-type &message &condition make-message-condition message-condition?
      (message condition-message))
    (define-condition-type &irritants &condition make-irritants-condition irritants-condition?
      (irritants condition-irritants))
    (define-condition-type &who &condition make-who-condition who-condition? (who condition-who))
    (define-condition-type &warning &condition make-warning warning?)
    (define-condition-type &serious &condition make-serious-condition serious-condition?)
    (define-condition-type &error &serious make-error error?)
    (define-condition-type &violation &serious make-violation violation?)
    (define-condition-type &assertion &violation make-assertion-violation assertion-violation?)
    (define-condition-type &non-continuable &violation make-non-continuable-violation
      non-continuable-violation?)
    (define-condition-type &implementation-restriction &violation make-implementation-restriction-violation
      implementation-restriction-violation?)
    (define-condition-type &lexical &violation make-lexical-violation lexical-violation?)
    (define-condition-type &syntax &violation make-syntax-violation syntax-violation?
      (form syntax-violation-form) (subform syntax-violation-subform))
    (define-condition-type &undefined &violation make-undefined-violation undefined-violation?)

    (define-condition-type &no-infinities &implementation-restriction make-no-infinities-violation
      no-infinities-violation?)
    (define-condition-type &no-nans &implementation-restriction make-no-nans-violation no-nans-violation?)

    (define-condition-type &i/o &error make-i/o-error i/o-error?)
    (define-condition-type &i/o-read &i/o make-i/o-read-error i/o-read-error?)
    (define-condition-type &i/o-write &i/o make-i/o-write-error i/o-write-error?)
    (define-condition-type &i/o-invalid-position &i/o make-i/o-invalid-position-error
      i/o-invalid-position-error? (position i/o-error-position))
    (define-condition-type &i/o-filename &i/o make-i/o-filename-error i/o-filename-error?
      (filename i/o-error-filename))
    (define-condition-type &i/o-file-protection &i/o-filename make-i/o-file-protection-error
      i/o-file-protection-error?)
    (define-condition-type &i/o-file-is-read-only &i/o-file-protection make-i/o-file-is-read-only-error
      i/o-file-is-read-only-error?)
    (define-condition-type &i/o-file-already-exists &i/o-filename make-i/o-file-already-exists-error
      i/o-file-already-exists-error?)
    (define-condition-type &i/o-file-does-not-exist &i/o-filename make-i/o-file-does-not-exist-error
      i/o-file-does-not-exist-error?)
    (define-condition-type &i/o-port &i/o make-i/o-port-error i/o-port-error? (port i/o-error-port))
    (define-condition-type &i/o-decoding &i/o-port make-i/o-decoding-error i/o-decoding-error?)
    (define-condition-type &i/o-encoding &i/o-port make-i/o-encoding-error i/o-encoding-error?
      (char i/o-encoding-error-char))

    ;;; An error object as a condition

    (define (implied-components x)
      (let* ((who (if (%eq? (error-kind x) syntax-by-string) (symbol->string (error-who x)) (error-who x)))
             (message (error-message x))
             (irritants (error-irritants x))
             (rest (%list (make-message-condition message) (make-irritants-condition irritants))))
        (append-two 'simple-conditions
                    (implied-types (error-kind x) who message irritants)
                    (if who (%cons (make-who-condition who) rest) rest))))

    (define (implied-types kind who message irritants)
      (let* ((first (and (%pair? irritants) (%car irritants)))
             (second (and (%pair? irritants) (%pair? (%cdr irritants)) (%car (%cdr irritants)))))
        (cond ((%eq? kind program-error) (%list (make-error)))
              ((says? message overflow-message) (%list (make-implementation-restriction-violation)))
              ((says? message unbound-message)
               (%list (make-undefined-violation) (make-syntax-violation first #f)))
              ((and (not kind) (restriction? who message))
               (%list (make-assertion-violation) (make-implementation-restriction-violation)))
              ((or (not kind) (says? message assignment-message)) (%list (make-assertion-violation)))
              ((%eq? kind handler-returned) (%list (make-non-continuable-violation)))
              ((syntax-kind? kind) (%list (make-syntax-violation first second)))
              ((%eq? kind 'read) (%list (make-lexical-violation) (make-i/o-read-error)))
              ((%eq? kind 'file) (file-types who message first))
              (else (%list (make-error))))))

    ;; A failed check that says that there is no such result here, and not that an argument is of the wrong type.
    (define (restriction? who message)
      (or (and (%eq? who 'expt) (not (says? message "expected a number, got")))
          (says? message "the result is too large for an exact integer")
          (says? message "not enough memory for so large an object")))

    (define (says? message text) (and (%string? message) (same-characters? message text)))

    ;; The message tells the cause. Only a failure to read or write an open file names no procedure.
    (define (file-types who message name)
      (define (because? errno) (says? message (file-failure-message errno)))
      (cond ((because? errno/no-entry) (%list (make-i/o-file-does-not-exist-error name)))
            ((because? errno/read-only) (%list (make-i/o-file-is-read-only-error name)))
            ((or (because? errno/denied) (because? errno/not-capable))
             (%list (make-i/o-file-protection-error name)))
            (who (%list (make-i/o-filename-error name)))
            ((write-failure-message? message) (%list (make-i/o-write-error) (make-i/o-filename-error name)))
            (else (%list (make-i/o-read-error) (make-i/o-filename-error name)))))

    (define (write-failure-message? message)
      (let next ((errno errno/not-capable))
        (and (>= errno 0) (or (says? message (write-failure-message errno)) (next (- errno 1))))))

    ;;; A compound condition as an error object

    (define (condition . conditions)
      (walk-list 'condition (rest conditions) (next (lists '()))
        (next (%cons (checked-components 'condition (%car rest)) lists))
        (compound-of (append-backward 'condition append-two lists))))

    (define (compound-of components)
      (define-syntax part
        (syntax-rules ()
          ((_ type) (first-passing (lambda (x) (%record-of? x type)) components))))
      (define-syntax field
        (syntax-rules ()
          ((_ type access default) (let ((x (part type))) (if x (access x) default)))))
      (let* ((message (field &message condition-message no-message))
             (who (and (%string? message) (field &who condition-who #f)))
             (given (field &irritants condition-irritants '()))
             (irritants (if (proper-length given) given (%list given))))
        (make-compound (cond ((part &i/o-filename) 'file)
                             ((or (part &lexical) (part &i/o-read)) 'read)
                             (else #f))
                       (cond ((%symbol? who) who) ((%string? who) (%make-symbol who)) (else #f))
                       message
                       irritants
                       components
                       (append-two 'condition irritants (worth-reporting components (part &message))))))

    ;; The components that say something which the who, the message and the irritants do not.
    (define (worth-reporting components message?)
      (walk-list 'condition (rest components) (next (kept '()))
        (let* ((x (%car rest)) (type (%record-type-of x)))
          (next (if (or (%eq? type &who) (%eq? type &message) (%eq? type &irritants)
                        (and message? (or (%eq? type &error) (%eq? type &assertion))))
                    kept
                    (%cons x kept))))
        (reverse-unchecked kept)))))
