;; Procedural macros, in all their dialects. docs/macros.md is the manual.
(define-library (schwa syntax)
  (import (rnrs syntax-case) (schwa internal macros forms) (only (schwa internal macros operations) gensym)
          (schwa internal macros renaming))
  (export syntax-case syntax quasisyntax unsyntax unsyntax-splicing with-syntax _ ...
          make-variable-transformer identifier? bound-identifier=? free-identifier=? syntax->datum datum->syntax
          generate-temporaries syntax-violation identifier-syntax
          er-macro-transformer ir-macro-transformer sc-macro-transformer rsc-macro-transformer
          make-syntactic-closure define-macro gensym))
