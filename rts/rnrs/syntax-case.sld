;; R6RS libraries, chapter 12.
(define-library (rnrs syntax-case)
  (import (schwa primitives) (schwa internal macros forms) (schwa internal macros operations)
          (schwa internal macros transformers))
  (export syntax-case syntax quasisyntax unsyntax unsyntax-splicing with-syntax _ ...
          make-variable-transformer identifier? bound-identifier=? free-identifier=? syntax->datum datum->syntax
          generate-temporaries syntax-violation))
