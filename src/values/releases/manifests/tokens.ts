// Build scripts are programs. This tokenizer does just enough to separate code from strings and comments.
import { Undetermined } from './manifest.js'

export interface Token {
  text: string
  line: number
  /** The token is the first on its line. */
  isFirst: boolean
}

/**
 * `syntax` matches the tokens that are longer than a word or one character. Matches of the group `comment`
 * are dropped.
 */
export function tokensOf(source: string, syntax: RegExp[]): Token[] {
  const pattern = new RegExp([...syntax, /\w+|\S|\n/].map((each) => each.source).join('|'), 'g')
  const tokens: Token[] = []
  let [line, isFirst] = [1, true]
  for (const { 0: text, groups } of source.matchAll(pattern)) {
    const isCode = text !== '\n' && groups?.comment === undefined
    if (isCode) tokens.push({ text, line, isFirst })
    const lineEnds = text.split('\n').length - 1
    isFirst = !isCode && (isFirst || lineEnds > 0)
    line += lineEnds
  }
  return tokens
}

/** Returns the content of a string token, if it has no interpolation or escapes. */
export const literalOf = (token: Token | undefined): string | undefined =>
  /^(["'])([^"'$#\\]*)\1$/.exec(token?.text ?? '')?.[2]

export const computedAt = (line: number): Undetermined =>
  new Undetermined(
    `line ${line} computes or changes it, so only the build knows it; read the file that holds it, or ask the build with command(…)`,
  )
