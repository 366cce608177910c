;; Procedural macros, in all their dialects. docs/macros.md is the manual.
(define-library (schwa syntax)
  (import (rnrs syntax-case) (schwa internal macros forms) (only (schwa internal macros operations) gensym syntax-source)
          (schwa internal macros renaming) (only (schwa primitives) module import) (srfi 213)
          (only (schwa internal macros transformers) make-compile-time-value))
  (export syntax-case syntax quasisyntax unsyntax unsyntax-splicing with-syntax _ ...
          make-variable-transformer identifier? bound-identifier=? free-identifier=? syntax->datum datum->syntax
          generate-temporaries syntax-violation identifier-syntax
          er-macro-transformer ir-macro-transformer sc-macro-transformer rsc-macro-transformer
          make-syntactic-closure define-macro gensym syntax-source
          define-property capture-lookup make-compile-time-value module import))
