(import (scheme base) (srfi 64) (greeting))

(test-group "greet"
  (test-equal "someone" "Hello, Ada!" (greet "Ada"))
  (test-equal "everyone" "Hello, world!" (greet "")))
