const MIB = 1024 * 1024

/** Characters in a source or an imported file. */
export const MAX_SOURCE_LENGTH = 4 * MIB
/** Levels of elements, parentheses, calls, references or properties inside one another. */
export const MAX_DEPTH = 500
/** Characters that the entities of one XML document, or the properties in one value, may expand to. */
export const MAX_EXPANSION_LENGTH = 8 * MIB
/** Bytes of a file, response body or archive entry that is held in memory at once. */
export const MAX_CONTENT_BYTES = 64 * MIB
/** Bytes that the data of one file may take once it is parsed, by estimate. A larger heap allows a quarter of itself. */
export const MAX_DATA_BYTES = 256 * MIB
/** Characters that the aliases of one YAML file may expand to. */
export const MAX_ALIAS_LENGTH = 64 * MIB
/** Entries, lines and escapes in a section of YAML that can only be parsed whole, such as one `[…]`. */
export const MAX_YAML_FLOW_MARKS = 1_000_000
/** Attributes of one XML element. */
export const MAX_ATTRIBUTES = 10_000
/** Lines or other tokens that one text is split into, and items of a list that an expression builds. */
export const MAX_TOKENS = 2_000_000
/** How far back from its end a log is searched for lines to show. */
export const LOG_TAIL_LENGTH = 2 * MIB
/** The timeout of a network attempt when there is no wait. */
export const NETWORK_TIME_LIMIT_MS = 60_000
/** How long a JavaScript script may run in process. */
export const SCRIPT_TIME_LIMIT_MS = 5000
/** The timeout of Java or Ant when there is no wait. */
export const JVM_TIME_LIMIT_MS = 60_000

export const formatMebibytes = (size: number): string => `${size / MIB} MiB`
