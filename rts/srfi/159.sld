;; SRFI 159: formatting with combinators, all four parts.
(define-library (srfi 159)
  (import (srfi 159 base) (srfi 159 columnar) (srfi 159 color) (srfi 159 unicode))
  (export show displayed written written-simply pretty pretty-simply escaped maybe-escaped
          numeric numeric/comma numeric/si numeric/fitted nl fl space-to tab-to nothing each each-in-list
          joined joined/prefix joined/suffix joined/last joined/dot joined/range
          padded padded/right padded/both trimmed trimmed/right trimmed/both trimmed/lazy fitted fitted/right fitted/both
          fn with with! forked call-with-output
          columnar tabular wrapped wrapped/list wrapped/char justified from-file line-numbers
          as-red as-blue as-green as-cyan as-yellow as-magenta as-white as-black as-bold as-underline
          as-unicode unicode-terminal-width))
