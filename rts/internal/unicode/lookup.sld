;; Searches in the tables of (schwa internal unicode tables).
;;
;; A table is a bytevector of rows, sorted by their first field. A field is three bytes, the least first.
;; A row is known by its offset. scripts/unicode-tables.ts says what the fields of each kind of table are.
(define-library (schwa internal unicode lookup)
  (import (schwa primitives) (schwa internal core))
  (export expansion-length expansion-ref field field-bytes find-expansion in-set? map-code offset-in-set
          find-exactly first-row-like value-from)
  (begin
    (define field-bytes 3)

    (define (field table row index)
      (let ((at (%fx+ row (%fx* index field-bytes))))
        (%fxor (%bytevector-u16-ref table at) (%fxshl (%bytevector-ref table (%fx+ at 2)) 16))))

    ;; The last row whose first field is at most `code`, or #f.
    (define (find-row table fields code)
      (let ((row-bytes (%fx* fields field-bytes)))
        (let search ((low 0) (high (%fxquotient (%bytevector-length table) row-bytes)))
          (if (%fx< low high)
              (let ((middle (%fxshr (%fx+ low high) 1)))
                (if (%fx<= (field table (%fx* middle row-bytes) 0) code)
                    (search (%fx+ middle 1) high)
                    (search low middle)))
              (and (%fx> low 0) (%fx* (%fx- low 1) row-bytes))))))

    ;; How far `code` is into the range that holds it, or #f if none does.
    (define (offset-in-set set code)
      (let ((row (find-row set 2 code)))
        (and row (%fx<= code (field set row 1)) (%fx- code (field set row 0)))))

    (define (in-set? set code) (and (offset-in-set set code) #t))

    (define (map-code mapping code)
      (let ((row (find-row mapping 4 code)))
        (if (and row (%fx<= code (field mapping row 1)))
            (let ((offset (%fx- code (field mapping row 0))))
              (if (%fx= (%fxremainder offset (field mapping row 2)) 0)
                  (%fx+ (field mapping row 3) offset)
                  code))
            code)))

    (define (value-from steps code) (field steps (find-row steps 2 code) 1))

    ;; The last row whose first field is `code`, or #f.
    (define-inline (find-exactly table fields code)
      (let ((row (find-row table fields code)))
        (and row (%fx= (field table row 0) code) row)))

    ;; The first of the rows that have the same first field as this one.
    (define (first-row-like table fields row)
      (let ((before (%fx- row (%fx* fields field-bytes))))
        (if (and (%fx>= before 0) (%fx= (field table before 0) (field table row 0)))
            (first-row-like table fields before)
            row)))

    (define (find-expansion expansions code) (find-exactly expansions 4 code))

    (define (expansion-length expansions row) (if (%fx= (field expansions row 3) 0) 2 3))
    (define (expansion-ref expansions row index) (field expansions row (%fx+ index 1)))))
