/** `schwa/host`: runs compiled modules. It holds no compiler and imports nothing of Node. */
export { instantiate, instantiateSync, run, runSync } from "./embed.js";
export { SchemeError } from "./errors.js";
export { SchemeValue } from "./js/scheme-value.js";
export type { ModuleSource, ReadySource } from "./load.js";
export { memoryFolder, type MemoryFolder } from "./memory-folder.js";
export { ModuleError } from "./module.js";
export type { HostOptions } from "./options.js";
export { instantiateScalar, instantiateScalarSync, type Exports, type Instance } from "./scalar-library.js";
export { SystemError, type FileStatus, type Folder, type OpenMode, type Stream } from "./system.js";
