;; The app: its state, its view of that state, and what TypeScript may ask of it.
(define-library (notes)
  (import (scheme base) (only (srfi 1) delete filter) (only (srfi 13) string-contains-ci)
          (schwa dom) (schwa js) (markdown) (storage))
  (export mount on-change)
  (begin
    (define-record-type note (make-note text) note? (text note-text set-note-text!))

    (define (note-title note) (or (first-words (note-text note)) "Untitled"))

    ;;; State

    (define notes '())
    (define current #f)
    (define query "")
    (define problem #f)

    (define root #f)
    (define storage-key #f)
    (define listeners '())

    ;; Every change ends here.
    (define (changed!)
      (dom-render! root (view))
      (for-each (lambda (listener)
                  (listener `((count . ,(length notes)) (title . ,(and current (note-title current))))))
                listeners))

    (define (choose! note)
      (set! current note)
      (changed!))

    (define (keep! all chosen)
      (set! notes all)
      (set! problem (guard (e ((js-error? e) "The browser would not store the notes."))
                      (save-texts! storage-key (map note-text notes))
                      #f))
      (choose! chosen))

    (define (first-of items) (and (pair? items) (car items)))

    (define (add!)
      (let ((note (make-note "")))
        (set! query "")
        (keep! (cons note notes) note)
        (js-invoke (dom-find "textarea") "focus")))

    (define (remove!)
      (let ((others (delete current notes eq?)))
        (keep! others (first-of others))))

    (define (edit! event)
      (set-note-text! current (js-ref event "target" "value"))
      (keep! notes current))

    (define (search! event)
      (set! query (js-ref event "target" "value"))
      (changed!))

    ;;; View

    (define (view)
      `((nav (input (@ (type "search") (aria-label "Search") (placeholder "Search") (value ,query)
                       (oninput ,search!)))
             (button (@ (onclick ,add!)) "New note")
             (ul ,(map link-to (filter (lambda (note) (string-contains-ci (note-text note) query)) notes))))
        (main ,(and problem `(p (@ (role "alert")) ,problem))
              ,(if current (editor current) '(p "There are no notes.")))))

    (define (link-to note)
      `(li (button (@ (aria-current ,(eq? note current)) (onclick ,(lambda () (choose! note))))
                   ,(note-title note))))

    (define (editor note)
      `((textarea (@ (aria-label "Text") (value ,(note-text note)) (oninput ,edit!)))
        (article ,(markdown->sxml (note-text note)))
        (button (@ (onclick ,remove!)) "Delete")))

    ;;; Exports

    ;; Shows the notes that the browser has kept, or on a first visit those at the URL `firstNotes`.
    (define-js-export (mount (options (object (selector string) (storageKey string) (firstNotes string))))
      (promise void)
      (define (option key) (cdr (assq key options)))
      (define (fetch-first-notes)
        (guard (e ((error-object? e)
                   (set! problem (string-append "Cannot load the first notes: " (error-object-message e)))
                   '()))
          (fetch-texts (option 'firstNotes))))
      (set! root (dom-find (option 'selector)))
      (set! storage-key (option 'storageKey))
      (set! notes (map make-note (or (saved-texts storage-key) (fetch-first-notes))))
      (choose! (first-of notes)))

    (define-js-export (on-change
                       (listener (function ((object (count integer) (title (optional string)))) void)))
      void
      (set! listeners (cons listener listeners)))))
