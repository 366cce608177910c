;; Markdown as SXML. The npm package `marked` parses it, and since no HTML is made on the way, a note is only
;; text.
(define-library (markdown)
  (import (scheme base) (js "marked" lexer) (schwa js))
  (export markdown->sxml first-words)
  (begin
    (define (markdown->sxml text) (convert-all (lexer text)))

    (define (convert-all tokens) (map convert (vector->list tokens)))

    (define (convert token)
      (define (field key) (js-ref token key))
      (define (children) (convert-all (field "tokens")))
      (case (string->symbol (field "type"))
        ((heading) `(,(vector-ref '#(h1 h2 h3 h4 h5 h6) (- (field "depth") 1)) ,(children)))
        ((paragraph) `(p ,(children)))
        ((blockquote) `(blockquote ,(children)))
        ((list) `(,(if (field "ordered") 'ol 'ul) ,(convert-all (field "items"))))
        ((list_item) `(li ,(children)))
        ((code) `(pre ,(field "text")))
        ((codespan) `(code ,(field "text")))
        ((strong) `(strong ,(children)))
        ((em) `(em ,(children)))
        ((link) `(a (@ (href ,(field "href"))) ,(children)))
        ((text escape) (if (vector? (field "tokens")) (children) (field "text")))
        (else (field "raw"))))

    ;; The first line, without the marks of a heading, or #f if there is none.
    (define (first-words text)
      (let ((match (js-invoke text "match" (js-new (js-global "RegExp") "[^#\\s].*"))))
        (and (vector? match) (vector-ref match 0))))))
