const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', f: '\f', s: ' \t\n\r\f' }

/** Ant's escapes in delimiters. Before any other character, a backslash is dropped. */
export const resolveBackslashes = (text: string): string =>
  text.replace(/\\(.?)/gs, (_, character: string) => ESCAPES[character] ?? character)
