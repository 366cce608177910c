;; Where the lists of the REPL's code were written.
(define-library (schwa internal repl places)
  (export place-of set-place! place-file place-text read-typed read-from-file)
  (import (scheme base) (schwa internal describe) (schwa internal eq-table)
          (only (schwa internal io port) port-buffer port-index)
          (only (schwa internal io reader) set-list-reader!))
  (begin
    (define-record-type place
      (make-place file text offset form)
      place?
      (file place-file)      ; #f for what was typed
      (text source-bytes)    ; the whole file, in UTF-8
      (offset place-offset)  ; of the parenthesis
      (form place-form))

    (define places (make-eq-table))

    (define (place-of form) (and (pair? form) (eq-table-ref places form #f)))
    (define (set-place! form place) (eq-table-set! places form place))

    ;; Only code gets places, and not the data that it goes on to read.
    (define (reading file thunk)
      (define (read-list port read-rest)
        (let* ((offset (- (port-index port) 1)) (form (read-rest)))
          (when (pair? form) (set-place! form (make-place file (and file (port-buffer port)) offset form)))
          form))
      (dynamic-wind (lambda () (set-list-reader! read-list)) thunk (lambda () (set-list-reader! #f))))

    (define (read-typed thunk) (reading #f thunk))
    (define (read-from-file path thunk) (reading path thunk))

    (define longest-excerpt 60)

    ;; FILE:LINE:COLUMN. What was typed has no lines to go by, so there it is the form itself.
    (define (place-text place)
      (if (place-file place)
          (let-values (((line column) (line-and-column (source-bytes place) (place-offset place))))
            (string-append (place-file place) ":" (number->string line) ":" (number->string column)))
          (let ((text (shown-code (place-form place))))
            (if (> (string-length text) longest-excerpt) (string-append (substring text 0 longest-excerpt) "...") text))))

    ;; Both count from 1, and a column counts code points.
    (define (line-and-column bytes offset)
      (let next ((i 0) (line 1) (column 1))
        (if (= i offset)
            (values line column)
            (let ((byte (bytevector-u8-ref bytes i)))
              (cond ((or (= byte 10) (and (= byte 13) (not (= (bytevector-u8-ref bytes (+ i 1)) 10))))
                     (next (+ i 1) (+ line 1) 1))
                    ((<= #x80 byte #xBF) (next (+ i 1) line column))
                    (else (next (+ i 1) line (+ column 1))))))))))
