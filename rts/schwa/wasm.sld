;; Typed imports and exports, for any WebAssembly host. docs/host.md is the manual.
(define-library (schwa wasm)
  (import (schwa internal core) (schwa internal typed))
  (export define-wasm-import define-wasm-export)
  (begin
    (define-syntax define-wasm-import
      (syntax-rules ()
        ((_ (name (parameter type) ...) result module field)
         (define (name parameter ...)
           (begin-giving!)
           (give! 'name 'type parameter) ...
           (declare-import 'field '(type ...) 'result 'module)
           (take! 'result)))))

    (define-syntax define-wasm-export
      (syntax-rules ()
        ((_ (name (parameter type) ...) result body more ...)
         (begin
           (define (name parameter ...) body more ...)
           (declare-export 'name '(type ...) 'result
                           (lambda ()
                             (let* ((parameter (take! 'type)) ... (value (name parameter ...)))
                               (begin-giving!)
                               (give! 'name 'result value))))))))))
