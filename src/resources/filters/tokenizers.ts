import { flag, optional, textType } from '../../engine/declaring/attributes.js'
import { define } from '../../engine/declaring/definition.js'
import type { Kind } from '../../engine/declaring/kinds.js'
import { resolveBackslashes } from '../../support/backslashes.js'
import { GateError } from '../../support/errors.js'
import { MAX_TOKENS } from '../../support/limits.js'

export interface Token {
  text: string
  /** The delimiters after the token, which a token filter writes back. */
  after: string
}

export type Tokenizer = (text: string) => Token[]

export const TOKENIZER: Kind<Tokenizer> = { name: 'tokenizer', referable: true }

/** Java's `Character.isWhitespace`, for a character class. */
const WHITESPACE = '\\t-\\r\\x1c-\\x20\\u1680\\u2000-\\u2006\\u2008-\\u200a\\u2028\\u2029\\u205f\\u3000'

/** `pattern` captures a token and the delimiters after it. */
function split(text: string, pattern: RegExp, includeDelims: boolean, suppressDelims = false): Token[] {
  const tokens: Token[] = []
  for (const [whole, token = '', after = ''] of text.matchAll(pattern)) {
    if (whole === '') continue
    if (tokens.length === MAX_TOKENS)
      throw new GateError(`the text has more lines or tokens than the limit of ${MAX_TOKENS}`)
    tokens.push(
      includeDelims ? { text: whole, after: '' } : { text: token, after: suppressDelims ? '' : after },
    )
  }
  return tokens
}

export const lineTokens = (text: string, includeDelims = false): Token[] =>
  split(text, /([^\r\n]*)(\r\n?|\n|$)/g, includeDelims)

export const linetokenizer = define(TOKENIZER, {
  name: 'linetokenizer',
  summary: 'Splits text into lines.',
  example: "count(tokens(file('hosts.txt'), linetokenizer())) == 3",
  pure: true,
  exactCase: true,
  attributes: { includedelims: optional(flag, 'Whether each line keeps its line end.', false) },
  evaluate:
    ({ includedelims }) =>
    (text) =>
      lineTokens(text, includedelims),
})

export const filetokenizer = define(TOKENIZER, {
  name: 'filetokenizer',
  summary: 'Takes the whole text as one token.',
  example: "count(tokens(file('VERSION'), filetokenizer())) == 1",
  pure: true,
  exactCase: true,
  evaluate: () => (text) => (text === '' ? [] : [{ text, after: '' }]),
})

const characterClass = textType('text', (value) =>
  resolveBackslashes(value).replace(/[\\\]^-]/g, (character) => `\\${character}`),
)

export const stringtokenizer = define(TOKENIZER, {
  name: 'stringtokenizer',
  summary: 'Splits text at white space, or at other characters.',
  example: "count(tokens(string(env.TARGETS), stringtokenizer(','))) > 1",
  pure: true,
  exactCase: true,
  attributes: {
    delims: optional(
      characterClass,
      'The characters to split at; `\\n`, `\\r`, `\\t`, `\\f` and `\\s` work.',
    ),
    delimsaretokens: optional(flag, 'Whether each delimiter is a token too.', false),
    suppressdelims: optional(flag, 'Whether a token filter leaves the delimiters out.', false),
    includedelims: optional(flag, 'Whether each token keeps the delimiters after it.', false),
  },
  positional: ['delims'],
  evaluate({ delims = WHITESPACE, delimsaretokens, suppressdelims, includedelims }) {
    const source = delimsaretokens ? `([^${delims}]+|[${delims}])` : `([^${delims}]*)([${delims}]*)`
    return (text) => split(text, new RegExp(source, 'g'), includedelims, suppressdelims)
  },
})
