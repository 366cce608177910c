;; The process and its clocks, R7RS 6.14.
(define-library (schwa internal io process)
  (export command-line get-environment-variable get-environment-variables exit emergency-exit
          current-second current-jiffy jiffies-per-second)
  (import (schwa primitives) (schwa internal core) (schwa internal control) (schwa internal report)
          (schwa internal io port) (schwa internal io decode) (only (schwa internal equal) same-characters?))
  (begin
    (define (find-byte block byte start end)
      (if (or (%fx= start end) (%fx= (%bytevector-ref block start) byte))
          start
          (find-byte block byte (%fx+ start 1) end)))

    ;; A list of (convert start end), for each string in the block. A zero byte ends each.
    (define (map-strings convert block start)
      (let ((size (%bytevector-length block)))
        (if (%fx< start size)
            (let* ((end (find-byte block 0 start size))
                   (item (convert start end)))
              (%cons item (map-strings convert block (%fx+ end 1))))
            '())))

    ;; The first string is the command's name (R7RS 6.14), which some hosts don't give.
    (define (command-line)
      (let* ((block (make-buffer (%arguments-size)))
             (given (map-strings (lambda (start end) (decode-range 'command-line block start end))
                                 block
                                 (%arguments! block))))
        (if (null? given) (list "") given)))

    (define (get-environment-variables)
      (let ((block (make-buffer (%environment-size))))
        (define (text start end) (decode-range 'get-environment-variables block start end))
        (map-strings (lambda (start end)
                       (let ((sign (find-byte block (%char->fixnum #\=) start end)))
                         (%cons (text start sign) (text (if (%fx< sign end) (%fx+ sign 1) end) end))))
                     block
                     (%environment! block))))

    (define (find-variable name variables same?)
      (cond ((null? variables) #f)
            ((same? (%car (%car variables)) name) (%cdr (%car variables)))
            (else (find-variable name (%cdr variables) same?))))

    (define (same-but-for-case? a b)
      (define (code-at s i)
        (let ((code (%char->fixnum (%string-ref s i))))
          (if (%index? (%fx- code (%char->fixnum #\A)) 26) (%fx+ code 32) code)))
      (and (%fx= (%string-length a) (%string-length b))
           (let next ((i 0))
             (or (%fx= i (%string-length a)) (and (%fx= (code-at a i) (code-at b i)) (next (%fx+ i 1)))))))

    ;; Windows ignores the case of names. WASI does not tell the system, but Windows puts its name in `OS`.
    (define (get-environment-variable name)
      (check (%string? name) 'get-environment-variable "a string" name)
      (let ((variables (get-environment-variables)))
        (or (find-variable name variables same-characters?)
            (let ((system (find-variable "OS" variables same-characters?)))
              (and system
                   (same-characters? system "Windows_NT")
                   (find-variable name variables same-but-for-case?))))))

    (define-optional (emergency-exit #((status #t)))
      (flush-all-ports)
      (%exit (cond ((%eq? status #t) 0)
                   ((%fixnum? status) (%fxand status 255))
                   (else 1))))

    (define-optional (exit #((status #t)))
      (unwind-all)
      (emergency-exit status))

    (define (current-second) (%seconds-since-1970))
    (define (current-jiffy) (%elapsed-microseconds))
    (define (jiffies-per-second) 1000000)))
