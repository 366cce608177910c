;; (schwa files), in an empty working directory. test/libraries runs it in a folder in memory too.
(import (scheme base) (scheme file) (only (srfi 19) time-second current-time) (schwa files) (lib check))

(define (put name text) (call-with-output-file name (lambda (port) (write-string text port))))
(define (refused? thunk) (guard (e ((file-error? e) #t)) (thunk) #f))
(define (remove-tree name)
  (cond ((file-info-directory? (file-info name #f))
         (for-each (lambda (entry) (remove-tree (string-append name "/" entry))) (directory-files name #t))
         (delete-directory name))
        (else (delete-file name))))

(create-directory "top")
(create-directory "top/inner/")
(for-each (lambda (name) (put name "four")) '("top/b" "top/λ" "top/.hidden" "top/inner/a"))
(check (list (directory-files "top") (directory-files "top" #t)) => '(("b" "inner" "λ") (".hidden" "b" "inner" "λ")))
(check (let* ((d (open-directory "top/inner")) (first (read-directory d))) (list first (read-directory d)))
       => (list "a" (eof-object)))

(define info (file-info "top/b" #t))
(check (list (file-info-regular? info) (file-info-directory? info) (file-info-symlink? info) (file-info:size info))
       => '(#t #f #f 4))
(check (< (abs (- (time-second (file-info:mtime info)) (time-second (current-time)))) 3600) => #t)

(define port (open-output-file "top/inner/open"))
(rename-file "top/inner" "moved")
(write-string "late" port)
(close-port port)
(rename-file "moved/open" "top/b")
(check (list (directory-files "moved") (call-with-input-file "top/b" read-line) (file-exists? "top/inner")) => '(("a") "late" #f))

(check (map refused?
            (list (lambda () (create-directory "top")) (lambda () (create-directory "none/x"))
                  (lambda () (delete-directory "top"))
                  (lambda () (delete-directory "top/b")) (lambda () (directory-files "top/b"))
                  (lambda () (file-info "none" #t))
                  (lambda () (rename-file "none" "x")) (lambda () (rename-file "top" "top/x"))
                  (lambda () (rename-file "top/b" "moved"))))
       => (make-list 9 #t))

;; More names than one buffer holds.
(do ((i 0 (+ i 1))) ((= i 150)) (put (string-append "moved/" (make-string 120 #\n) (number->string i)) ""))
(check (length (directory-files "moved")) => 151)

(for-each remove-tree '("top" "moved"))
(check (directory-files "." #t) => '())
(check-report)
