;; Guile's own prompts are always in scope.
