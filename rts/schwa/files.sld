;; Folders, renaming and the facts about a file, under the names of SRFI 170.
(define-library (schwa files)
  (import (scheme base) (scheme file) (only (srfi 132) list-sort) (schwa primitives) (schwa internal checks)
          (schwa internal signatures) (only (schwa internal exceptions) raise-error)
          (only (schwa internal io decode) decode-range)
          (only (schwa internal io files) check-name) (schwa internal io errno) (schwa internal io paths)
          (only (schwa internal time clock) new-time))
  (export create-directory delete-directory rename-file delete-file file-exists?
          directory-files make-directory-files-generator open-directory read-directory close-directory
          file-info file-info? file-info:device file-info:inode file-info:nlinks file-info:size
          file-info:atime file-info:mtime file-info:ctime file-info-directory? file-info-regular? file-info-symlink?)
  (begin
    (define (failure-message who errno)
      (case errno
        ((20) "file exists:")
        ((28) (if (eq? who 'rename-file) "invalid name, or a directory would be moved into itself:" (file-failure-message errno)))
        ((52 58) "this host does not support that for")
        ((55) "directory not empty:")
        ((75) "cannot move a file to another file system:")
        (else (file-failure-message errno))))

    ;; Passes on a result that is not a negated errno.
    (define (succeeded who result . names)
      (if (< result 0) (raise-error 'file who (failure-message who (- result)) names) result))

    ;; A final slash would make a host follow a link that the name ends in.
    (define (without-final-slashes name)
      (let trim ((end (string-length name)))
        (if (and (> end 1) (char=? (string-ref name (- end 1)) #\/)) (trim (- end 1)) (substring name 0 end))))

    ;; (operate folder path) gives an errno.
    (define (on-entry who name operate)
      (check-name who name)
      (call-with-path (without-final-slashes name) (lambda (folder path) (- (operate folder path)))))

    (define (change who name operate) (succeeded who (on-entry who name operate) name) (%unspecified))

    ;; WASI has no permissions.
    (define-checked (create-directory name #((permissions #o775 a-count)))
      (change 'create-directory name (lambda (folder path) (%path-make-directory folder path))))

    (define (delete-directory name) (change 'delete-directory name (lambda (folder path) (%path-remove-directory folder path))))

    (define (rename-file old new)
      (define (move folder path)
        (- (on-entry 'rename-file new (lambda (new-folder new-path) (%path-rename folder path new-folder new-path)))))
      (succeeded 'rename-file (on-entry 'rename-file old move) old new)
      (%unspecified))

    ;; The little-endian number in so many bytes.
    (define (number-at bytes start size)
      (do ((i (+ start size -1) (- i 1)) (n 0 (+ (* n 256) (bytevector-u8-ref bytes i)))) ((< i start) n)))

    ;;; Listing. An entry of WASI's starts with the cookie of the next, and has the length of its name at byte 16.

    (define open-as-directory 2)
    (define right-to-list #x4000)
    (define entry-header-bytes 24)

    ;; Gives the names, or a negated errno.
    (define (read-entries fd)
      (let fill ((buffer (make-bytevector 16384)) (cookie (make-bytevector 8 0)) (names '()))
        (let ((used (%fd-read-directory! fd buffer cookie)))
          (let next ((at 0) (names names))
            (let* ((start (+ at entry-header-bytes)) (end (and (<= start used) (+ start (number-at buffer (+ at 16) 4)))))
              (cond ((< used 0) used)
                    ((and end (<= end used (bytevector-length buffer)))
                     (bytevector-copy! cookie 0 buffer at (+ at 8))
                     (next end (cons (decode-range 'directory-files buffer start end) names)))
                    ((< used (bytevector-length buffer)) names)
                    (else (fill (if (= at 0) (make-bytevector (* used 2)) buffer) cookie names))))))))

    (define (sorted-names who name dot-files?)
      (define (wanted? entry) (if dot-files? (not (member entry '("." ".."))) (not (char=? (string-ref entry 0) #\.))))
      (check-name who name)
      (let* ((fd (succeeded who
                            (call-with-path name
                                            (lambda (folder path)
                                              (%path-open-with folder path open-as-directory right-to-list 0)))
                            name))
             (names (read-entries fd)))
        (%fd-close fd)
        (when (number? names) (succeeded who names name))
        (do ((rest names (cdr rest)) (kept '() (if (wanted? (car rest)) (cons (car rest) kept) kept)))
            ((null? rest) (list-sort string<? kept)))))

    (define-optional (directory-files name #((dot-files? #f))) (sorted-names 'directory-files name dot-files?))

    ;; It has the names as they were when it was opened, and holds no descriptor.
    (define-record-type directory (make-directory names) directory? (names directory-names set-directory-names!))

    (define (open-directory? x) (and (directory? x) (directory-names x)))
    (define-expectation a-directory directory? "a directory object")
    (define-expectation an-open-directory open-directory? "an open directory object")

    (define-optional (open-directory name #((dot-files? #f))) (make-directory (sorted-names 'open-directory name dot-files?)))
    (define-checked (close-directory (d a-directory)) (set-directory-names! d #f))

    (define-checked (read-directory (d an-open-directory))
      (let ((names (directory-names d)))
        (cond ((null? names) (eof-object)) (else (set-directory-names! d (cdr names)) (car names)))))

    (define-optional (make-directory-files-generator name #((dot-files? #f)))
      (let ((d (make-directory (sorted-names 'make-directory-files-generator name dot-files?)))) (lambda () (read-directory d))))

    ;;; Facts. WASI's `filestat` has eight fields of eight bytes, of which the type takes only one.

    (define-record-type file-status (make-info bytes) file-info? (bytes info-bytes))

    (define-expectation an-info file-info? "a file-info record")

    (define-optional (file-info name #((follow? #t)))
      (let ((bytes (make-bytevector 64)))
        (change 'file-info name (lambda (folder path) (%path-describe! folder path (if follow? 1 0) bytes)))
        (make-info bytes)))

    (define (as-time nanoseconds) (new-time 'time-utc (/ nanoseconds 1000000000)))

    (define-syntax define-fields
      (syntax-rules ()
        ((_ (name offset size convert) ...)
         (begin (define-checked (name (info an-info)) (convert (number-at (info-bytes info) offset size))) ...))))

    (define-fields
      (file-info:device 0 8 values) (file-info:inode 8 8 values) (file-info:nlinks 24 8 values) (file-info:size 32 8 values)
      (file-info:atime 40 8 as-time) (file-info:mtime 48 8 as-time) (file-info:ctime 56 8 as-time)
      (file-info-directory? 16 1 (lambda (type) (= type 3)))
      (file-info-regular? 16 1 (lambda (type) (= type 4)))
      (file-info-symlink? 16 1 (lambda (type) (= type 7))))))
