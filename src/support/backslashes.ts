const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', f: '\f', s: ' \t\n\r\f' }

/** Resolves Ant's escapes in delimiters. A backslash before any other character is dropped. */
export const resolveBackslashes = (text: string): string =>
  text.replace(/\\(.?)/gs, (_, character: string) => ESCAPES[character] ?? character)
