export { decodeSource } from "./decode.js";
export { datumOf, type Form } from "./form.js";
export { isUnfinished, readRecovering } from "./recover.js";
export { readSource, type ReadOptions } from "./read.js";
