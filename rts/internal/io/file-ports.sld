;; How R6RS opens files, with options and buffer modes, and the standard streams: libraries 8.2 and 8.3.
(define-library (schwa internal io file-ports)
  (import (schwa primitives) (schwa internal core) (only (schwa internal control) parameterize)
          (only (schwa internal ports) call-with-port close-port current-output-port output-port?)
          (only (schwa internal enumerations) make-enumeration enum-set? enum-set-member? subset-of)
          (only (schwa internal conditions) make-i/o-file-already-exists-error)
          (only (schwa internal conditions raising) raise-condition)
          (only (schwa internal io files) check-name succeeded open-input make-open-sink define-with-file)
          (only (schwa internal io input) byte-waiting?) (only (schwa internal io output) finish-output!)
          (schwa internal io port) (schwa internal io errno) (schwa internal io paths) (schwa internal io sink)
          (schwa internal io source) (schwa internal io devices) (schwa internal io positions)
          (schwa internal io transcoders))
  (export file-options buffer-mode buffer-mode? open-file-input-port open-file-output-port
          open-file-input/output-port standard-input-port standard-output-port standard-error-port
          output-port-buffer-mode open-output-file call-with-output-file with-output-to-file)
  (begin
    (define all-options (make-enumeration '(no-create no-fail no-truncate append)))

    (define-syntax file-options
      (syntax-rules () ((_ option:id ...) (subset-of #f all-options '(option:id ...)))))

    (define-syntax buffer-mode
      (syntax-rules () ((_ mode) (%symbol-among buffer-mode mode (none line block)))))

    (define (buffer-mode? x) (case x ((none line block) #t) (else #f)))

    (define (output-port-buffer-mode port)
      (check (output-port? port) 'output-port-buffer-mode "an output port" port)
      (buffer-mode-of port))

    ;;; Opening, in WASI's terms

    (define create 1)
    (define exclusive 4)
    (define truncate 8)
    (define to-write #x64)                  ; each with the rights to seek and tell
    (define to-read-and-write #x66)

    (define (open-to-write who name rights flags append?)
      (check-name who name)
      (let ((fd (call-with-path name (lambda (folder path)
                                       (%path-open-with folder path flags rights (if append? 1 0))))))
        (when (%fx= fd (%fx- 0 errno/exists))
          (raise-condition (make-i/o-file-already-exists-error name) who "the file exists:" (%list name)))
        (succeeded who fd name)))

    (define (open-sink who name rights options mode)
      (let* ((has? (lambda (option) (enum-set-member? option options)))
             (flags (%fxor (cond ((has? 'no-create) 0) ((has? 'no-fail) create) (else (%fxor create exclusive)))
                           (if (or (has? 'no-truncate) (has? 'append)) 0 truncate))))
        (make-open-sink (%fxor binary-flag (case mode ((none) prompt-flag) ((line) line-flag) (else 0)))
                        (open-to-write who name rights flags (has? 'append))
                        name)))

    ;;; Devices over plain ports

    (define (take-some! source)
      (unless (byte-waiting? source) (take-eof! source))
      (take-unread! source))

    (define (writer-to sink)
      (lambda (bytes count)
        (put-bytes! sink bytes count)
        (finish-output! sink)))

    ;; The source shares the sink's descriptor, and is always emptied.
    (define (both-ways sink)
      (let ((source (make-file-source binary-flag (port-fd sink) (port-name sink)))
            (moves? (port-has-port-position? sink)))
        (make-device-port (port-name sink) binary-flag
                          (make-device (lambda ()
                                         (flush! sink)
                                         (if (port-is? sink open-flag) (take-some! source) #u8()))
                                       (writer-to sink)
                                       (lambda () (flush! sink))
                                       (and moves? (lambda (unread) (- (position-of sink) unread)))
                                       (and moves? (lambda (position) (move-to! sink position)))
                                       (lambda () (close-port sink))
                                       #f
                                       (buffer-mode-of sink)))))

    ;; These share the buffers of the textual ports, so that the two keep in order.
    (define (standard-input-port)
      (make-device-port (port-name standard-input) binary-flag
                        (make-device (lambda () (take-some! standard-input)) #f #f #f #f #f #f 'block)))

    (define (binary-view sink)
      (let ((flush (lambda () (flush! sink))))
        (make-device-port (port-name sink) binary-flag
                          (make-device #f (writer-to sink) flush #f #f flush #f (buffer-mode-of sink)))))

    (define (standard-output-port) (binary-view standard-output))
    (define (standard-error-port) (binary-view standard-error))

    ;;; File ports

    (define-syntax define-opener
      (syntax-rules ()
        ((_ (who name options mode) port)
         (begin
           (define (open name options mode)
             (check (enum-set? options) 'who "file options" options)
             (check (buffer-mode? mode) 'who "a buffer mode" mode)
             port)
           (define who
             (case-lambda
               ((name) (open name (file-options) 'block))
               ((name options) (open name options 'block))
               ((name options mode) (open name options mode))
               ((name options mode transcoder)
                (check-maybe-transcoder 'who transcoder)
                (maybe-transcoded (open name options mode) transcoder))))))))

    (define-opener (open-file-input-port name options mode) (open-input 'open-file-input-port name binary-flag))

    (define-opener (open-file-output-port name options mode)
      (open-sink 'open-file-output-port name to-write options mode))

    (define-opener (open-file-input/output-port name options mode)
      (both-ways (open-sink 'open-file-input/output-port name to-read-and-write options mode)))

    ;;; Unlike those of R7RS, these refuse a file that exists.

    (define (open-new who name kind)
      (make-open-sink kind (open-to-write who name to-write (%fxor create exclusive) #f) name))

    (define (open-output-file name) (open-new 'open-output-file name textual-flag))

    (define-with-file (call-with-output-file procedure) open-new (port (procedure port)))

    (define-with-file (with-output-to-file thunk) open-new
      (port (parameterize ((current-output-port port)) (thunk))))))
