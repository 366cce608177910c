;; The DOM from SXML. docs/embedding.md is the manual.
;;
;; Rendering keeps no tree of its own: it walks the page's beside the SXML, and changes what differs. So
;; focus, selection and scrolling outlast it.
(define-library (schwa dom)
  (import (scheme base) (only (schwa internal checks) check) (schwa js) (schwa internal js markup))
  (export dom-render! sxml->dom dom-find)
  (begin
    (define (document)
      (let ((found (js-global "document")))
        (when (js-undefined? found) (error "(schwa dom) needs a page, and there is no document here"))
        found))

    (define (dom-find selector)
      (check (string? selector) 'dom-find "a selector" selector)
      (let ((found (js-invoke (document) "querySelector" selector)))
        (and (not (js-null? found)) found)))

    (define (sxml->dom tree)
      (let ((fragment (js-invoke (document) "createDocumentFragment")))
        (render-children! fragment (list tree))
        (if (element-tree? tree) (js-invoke fragment "removeChild" (js-ref fragment "firstChild")) fragment)))

    ;; Taking away an element that has the focus sends it an event at once, whose handler may render. That
    ;; waits here, the latest first, until the rendering that is under way has ended.
    (define waiting #f)

    (define (dom-render! parent . trees)
      (check (js-value? parent) 'dom-render! "a node of the DOM" parent)
      (if waiting
          (set! waiting (cons (cons parent trees) waiting))
          (let ((later '()))
            (dynamic-wind (lambda () (set! waiting '()))
                          (lambda () (render-children! parent trees) (set! later (reverse waiting)))
                          (lambda () (set! waiting #f)))
            (for-each (lambda (arguments) (apply dom-render! arguments)) later))))

    ;;; Nodes

    (define html "http://www.w3.org/1999/xhtml")
    (define svg "http://www.w3.org/2000/svg")

    (define (namespace-within parent)
      (if (and (equal? (js-ref parent "namespaceURI") svg)
               (not (equal? (js-ref parent "localName") "foreignObject")))
          svg
          html))

    (define (render-children! parent trees)
      (let remove ((node (render-each! parent trees (js-ref parent "firstChild"))))
        (unless (js-null? node)
          (let ((next (js-ref node "nextSibling")))
            (js-invoke parent "removeChild" node)
            (remove next)))))

    ;; Each of these renders at the child `old`, which is null past the last, and gives the child that is
    ;; next.
    (define (render-each! parent trees old)
      (check (list? trees) 'dom-render! "a list of SXML" trees)
      (let next ((trees trees) (old old))
        (if (null? trees) old (next (cdr trees) (render! parent (car trees) old)))))

    (define (render! parent tree old)
      (cond ((element-tree? tree) (render-element! parent tree old))
            ((or (pair? tree) (null? tree)) (render-each! parent tree old))
            ((eq? tree old) (if (js-null? old) (render-text! parent "" old) (js-ref old "nextSibling")))
            ((js-value? tree) (js-invoke parent "insertBefore" tree old) old)
            (else (render-text! parent (text-of tree) old))))

    (define (put-in-place! parent node old)
      (js-invoke parent (if (js-null? old) "insertBefore" "replaceChild") node old)
      (js-ref node "nextSibling"))

    (define (render-text! parent text old)
      (cond ((and (not (js-null? old)) (equal? (js-ref old "nodeName") "#text"))
             (unless (equal? (js-ref old "data") text) (js-set! old "data" text))
             (js-ref old "nextSibling"))
            (else (put-in-place! parent (js-invoke (document) "createTextNode" text) old))))

    (define (render-element! parent tree old)
      (let* ((name (element-name tree))
             (reused? (and (not (js-null? old)) (is-rendered? old) (equal? (js-ref old "localName") name)))
             (element (if reused?
                          old
                          (js-invoke (document) "createElementNS"
                                     (if (string=? name "svg") svg (namespace-within parent))
                                     name))))
        (render-attributes! element (element-attributes tree) reused?)
        (render-children! element (element-children tree))
        ;; The value of a `select` can be set only once it has its options.
        (for-each (lambda (attribute) (render-state! element attribute)) (element-attributes tree))
        (if reused? (js-ref element "nextSibling") (put-in-place! parent element old))))

    ;;; Attributes and handlers

    ;; Each element that was rendered has its handlers in this property, by the types of their events.
    (define handlers-key "schwaHandlers")

    (define (is-rendered? node) (js-value? (js-ref node handlers-key)))

    ;; The call goes through JavaScript, so that a handler may leave out the event as any callback may.
    (define (dispatch event)
      (let ((handlers (js-ref event "currentTarget" handlers-key)) (type (js-ref event "type")))
        (when (procedure? (js-ref handlers type)) (js-invoke handlers type event))))

    (define (render-attributes! element attributes reused?)
      (let ((handlers (js-object)))
        (when reused?
          (vector-for-each (lambda (name)
                             (unless (assq (string->symbol name) attributes)
                               (js-invoke element "removeAttribute" name)))
                           (js-invoke element "getAttributeNames")))
        (for-each (lambda (attribute)
                    (let ((name (symbol->string (car attribute))) (value (attribute-value attribute)))
                      (cond ((procedure? value)
                             (js-set! handlers (event-type name) value)
                             (js-invoke element "addEventListener" (event-type name) dispatch))
                            ((not value) (js-invoke element "removeAttribute" name))
                            ((not (equal? (js-invoke element "getAttribute" name) value))
                             (js-invoke element "setAttribute" name value)))))
                  attributes)
        (js-set! element handlers-key handlers)))

    ;; What the user can change is a property, of which the attribute is only the default.
    (define (render-state! element attribute)
      (let ((name (car attribute)))
        (when (memq name '(value checked selected))
          (let* ((given (attribute-value attribute))
                 (state (if (eq? name 'value) (or given "") (and given #t)))
                 (now (js-ref element name)))
            (when (and (or (string? now) (boolean? now)) (not (equal? now state)))
              (js-set! element name state))))))))
