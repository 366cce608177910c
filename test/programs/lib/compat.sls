(library (lib compat) (export system) (import (rnrs)) (define system 'any))
