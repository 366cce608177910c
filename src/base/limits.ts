/** The size of one source file. */
export const MAX_SOURCE_BYTES = 64 * 1024 * 1024;

/** How many lists, vectors, quotes and labels may be open at once in a source. */
export const MAX_NESTING = 100_000;

/** The digits of an exact numeric literal, counting those that its exponent stands for. */
export const MAX_LITERAL_DIGITS = 100_000;

/** How deeply expressions may nest once macros are expanded. Each clause of a `cond` is a level. */
export const MAX_EXPANSION_NESTING = 50_000;

/** How many times in a row the output of a macro may be another macro use. */
export const MAX_MACRO_STEPS = 500_000;

/** The pieces of code that one step of a macro may make. */
export const MAX_MACRO_OUTPUT = 1_000_000;

/** The pieces of code that macros may make and match in all, beyond an allowance for each character read. */
export const MAX_EXPANSION_WORK = 20_000_000;
export const EXPANSION_WORK_PER_CHARACTER = 20;

/** What engines accept of one wasm function, by the JavaScript interface's specification. */
export const MAX_FUNCTION_LOCALS = 50_000;
export const MAX_FUNCTION_BYTES = 7_654_321;

/** What one run of a transformer may take. The count of calls stops most endless ones, and the same way each time. */
export const MAX_TRANSFORMER_CALLS = 200_000_000;
export const MAX_TRANSFORMER_SECONDS = 30;

/** The heap that all transformers of a compilation share. */
export const TRANSFORMER_HEAP_BYTES = 2 ** 30;
