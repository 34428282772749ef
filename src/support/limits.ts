const MIB = 1024 * 1024

/** Characters in a source or an imported file. */
export const MAX_SOURCE_LENGTH = 4 * MIB
/** Levels of elements, parentheses, calls, references or properties inside one another. */
export const MAX_DEPTH = 500
/** Characters that the entities of one XML document, or the properties in one value, may expand to. */
export const MAX_EXPANSION_LENGTH = 8 * MIB
/** Bytes of a file, response body or archive entry that is held in memory at once. */
export const MAX_CONTENT_BYTES = 64 * MIB
/** Lines or other tokens that one text is split into. */
export const MAX_TOKENS = 2_000_000
/** How long a network attempt may take when no wait is there to end it. */
export const NETWORK_TIME_LIMIT_MS = 60_000
/** How long a JavaScript script may run in process. */
export const SCRIPT_TIME_LIMIT_MS = 5000
/** How long Java or Ant may take when no wait is there to end it. */
export const JVM_TIME_LIMIT_MS = 60_000

export const formatMebibytes = (size: number): string => `${size / MIB} MiB`
