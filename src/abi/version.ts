/** Rises whenever a module needs something of its host that an older host lacks. */
export const ABI_VERSION = 2;

/**
 * The custom section that marks a module as Schwa's. It holds the ABI version, a little-endian u32. From
 * version 2, a module that has a JavaScript boundary follows that with its `Manifest`, as JSON.
 */
export const ABI_SECTION = "schwa";
