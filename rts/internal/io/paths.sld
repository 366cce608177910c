;; WASI has no working directory and no root: a file is named by one of the folders that the host opened
;; beforehand, and a path inside it. As in wasi-libc, the folder is the one whose name is the longest prefix
;; of the file's. A relative name starts from ".", or from "/" if the host gives nothing else that fits.
;; A folder whose name ends in a backslash is on Windows, and is matched with either kind of slash.
(define-library (schwa internal io paths)
  (export call-with-path)
  (import (schwa primitives) (schwa internal core)
          (only (schwa internal bytevectors) string->utf8)
          (schwa internal io port) (schwa internal io errno))
  (begin
    (define slash 47)
    (define backslash 92)
    (define dot 46)

    ;; Pairs of a descriptor and a name in bytes, or #f until they are needed.
    (define known-folders #f)

    (define (folders)
      (unless known-folders (set! known-folders (list-folders 3)))
      known-folders)

    (define (list-folders fd)
      (let ((size (%preopen-name-length fd)))
        (if (%fx< size 0)
            '()
            (let ((name (make-buffer size)))
              (%bytevector-fill! name 0 size 0)
              (%preopen-name! fd name)
              (%cons (%cons fd name) (list-folders (%fx+ fd 1)))))))

    ;; Gives 0 past the end. Some hosts end a folder's name with a zero byte of their own.
    (define (byte-at path i)
      (if (%fx< i (%bytevector-length path)) (%bytevector-ref path i) 0))

    (define (boundary? path i) (or (%fx= (byte-at path i) slash) (%fx= (byte-at path i) 0)))

    (define (absolute? path) (%fx= (byte-at path 0) slash))

    ;; The start of the next component from i on, passing over slashes and the components that are ".".
    (define (next-component path i)
      (if (or (%fx= (byte-at path i) slash) (and (%fx= (byte-at path i) dot) (boundary? path (%fx+ i 1))))
          (next-component path (%fx+ i 1))
          i))

    ;; If the components of `folder` are the first ones of `path`, the index of the rest; otherwise #f.
    (define (match-folder folder path)
      (let component ((i (next-component folder 0)) (j (next-component path 0)))
        (if (%fx= (byte-at folder i) 0)
            j
            (let compare ((i i) (j j))
              (if (boundary? folder i)
                  (and (boundary? path j) (component (next-component folder i) (next-component path j)))
                  (and (%fx= (byte-at folder i) (byte-at path j)) (compare (%fx+ i 1) (%fx+ j 1))))))))

    (define (last-byte name)
      (let ((size (%bytevector-length name)))
        (if (%fx= size 0) 0 (%bytevector-ref name (%fx- size 1)))))

    (define (with-slashes path)
      (let ((copy (make-buffer (%bytevector-length path))))
        (do ((i 0 (%fx+ i 1))) ((%fx= i (%bytevector-length path)) copy)
          (let ((byte (%bytevector-ref path i)))
            (%bytevector-set! copy i (if (%fx= byte backslash) slash byte))))))

    ;; A pair of the best descriptor and the index of the rest of the path, or #f. With `from-root`, a
    ;; relative path is taken to start there.
    (define (best-folder path from-root)
      (let search ((folders (folders)) (best #f))
        (if (null? folders)
            best
            (let* ((given (%cdr (%car folders)))
                   (windows? (%fx= (last-byte given) backslash))
                   (name (if windows? (with-slashes given) given))
                   (path (if windows? (with-slashes path) path))
                   (rest (and (%eq? (absolute? name) (or from-root (absolute? path)))
                              (match-folder name path))))
              (search (%cdr folders)
                      (if (and rest (or (not best) (%fx> rest (%cdr best))))
                          (%cons (%car (%car folders)) rest)
                          best))))))

    (define (path-tail path start)
      (let ((count (%fx- (%bytevector-length path) start)))
        (if (%fx= count 0)
            #u8(46)
            (let ((tail (make-buffer count)))
              (%bytevector-copy! tail 0 path start count)
              tail))))

    (define (holds-zero? path)
      (let scan ((i 0))
        (and (%fx< i (%bytevector-length path))
             (or (%fx= (%bytevector-ref path i) 0) (scan (%fx+ i 1))))))

    ;; Calls (operate descriptor path) for the file with this name, or returns a negated errno.
    (define (call-with-path name operate)
      (let ((path (string->utf8 name)))
        (cond ((%fx= (%bytevector-length path) 0) (%fx- 0 errno/no-entry))
              ((holds-zero? path) (%fx- 0 errno/invalid))
              ((or (best-folder path #f) (best-folder path #t))
               => (lambda (best) (operate (%car best) (path-tail path (%cdr best)))))
              (else (%fx- 0 errno/not-capable)))))))
