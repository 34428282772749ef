import { flag, optional, required, searchTerm, text, textType } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { define, type Input, part } from '../../engine/declaring/definition.js'
import { many, maybe } from '../../engine/declaring/slots.js'
import { resolveBackslashes } from '../../support/backslashes.js'
import { GateError } from '../../support/errors.js'
import { javaTrim } from '../../support/java-text.js'
import { lineTokens, type Token, TOKENIZER, type Tokenizer } from './tokenizers.js'
import { removeCharacters } from './characters.js'
import { exampleWith, FILTER, type Filter, STRING_FILTER, type StringFilter } from './kinds.js'
import { mapAndJoin } from './pieces.js'

const escapedText = textType('text', resolveBackslashes)

function overTokens(
  tokenizer: Tokenizer,
  filters: StringFilter[],
  { signal }: Context,
  delimOutput?: string,
): Filter {
  return async (text) => {
    const steps = await Promise.all(filters.map(async (filter) => filter.start()))
    const change = ({ text, after }: Token): string => {
      let token: string | undefined = text
      for (const step of steps) if (token !== undefined) token = step(token)
      return token === undefined ? '' : token + (after && (delimOutput ?? after))
    }
    return mapAndJoin(tokenizer(text), change, signal)
  }
}

const wholeText: Tokenizer = (text) => (text === '' ? [] : [{ text, after: '' }])

/** A string filter that is placed directly in a chain splits the text itself. */
const chainable = (byline: boolean, context: Context, start: StringFilter['start']): Filter & StringFilter =>
  Object.assign(overTokens(byline ? lineTokens : wholeText, [{ start }], context), { start })

const byline = optional(
  flag,
  'Whether it works on each line, and not on the whole text. Ignored in a `<tokenfilter>`.',
  true,
)

const containsstring = part({
  name: 'containsstring',
  summary: 'Keeps the tokens that contain a text.',
  attributes: { contains: required(searchTerm(text), 'The text.') },
  positional: ['contains'],
  evaluate: ({ contains }): StringFilter => ({
    start: () => (token) => (token.includes(contains) ? token : undefined),
  }),
})

export const tokenfilter = define(FILTER, {
  name: 'tokenfilter',
  summary: 'Splits the text into tokens, and passes each through string filters.',
  example: exampleWith('<tokenfilter delimOutput=","><trim/><ignoreblank/></tokenfilter>'),
  pure: true,
  attributes: { delimOutput: optional(escapedText, 'Replaces the delimiters between the tokens.') },
  children: {
    tokenizer: maybe(TOKENIZER, 'How to split. The default is into lines.'),
    filters: many<StringFilter>([containsstring, STRING_FILTER], 'The string filters, in order.'),
  },
  evaluate: ({ tokenizer = lineTokens, filters, delimOutput }, context) =>
    overTokens(tokenizer, filters, context, delimOutput),
})

export const replacestring = define(STRING_FILTER, {
  name: 'replacestring',
  summary: 'Replaces a text wherever it occurs.',
  example: exampleWith('<replacestring from="-SNAPSHOT" to=""/>'),
  pure: true,
  attributes: {
    from: required(searchTerm(text), 'The text to look for.'),
    to: optional(text, 'What replaces it.', ''),
    byline,
  },
  positional: ['from', 'to'],
  evaluate({ from, to, byline }, context) {
    if (from === '') throw new GateError('replacestring cannot look for an empty text', { attribute: 'from' })
    return chainable(byline, context, () => (token) => token.split(from).join(to))
  },
})

const regexAttributes = {
  pattern: required(searchTerm(text), 'A Java regular expression.'),
  replace: optional(text, 'What replaces a match; `\\0` to `\\9` stand for its groups.'),
  flags: optional(
    text,
    'Any of `g` (all matches), `i` (ignore case), `m` (multiline), `s` (singleline).',
    '',
  ),
  byline,
}

const byRegex = (input: Input<typeof regexAttributes>, context: Context, keepsOthers: boolean) =>
  chainable(input.byline, context, async () =>
    (await import('./regex-step.js')).regexStep(input, keepsOthers, context),
  )

export const replaceregex = define(STRING_FILTER, {
  name: 'replaceregex',
  summary: 'Replaces what a regular expression finds.',
  example: exampleWith('<replaceregex pattern="^v(.*)" replace="\\1"/>'),
  pure: true,
  attributes: regexAttributes,
  positional: ['pattern', 'replace'],
  evaluate: (input, context) => byRegex({ ...input, replace: input.replace ?? '' }, context, true),
})

export const containsregex = define(STRING_FILTER, {
  name: 'containsregex',
  summary: 'Keeps the tokens in which a regular expression is found, and may replace what it finds.',
  example: exampleWith('<containsregex pattern="^version=(.*)" replace="\\1"/>'),
  pure: true,
  attributes: regexAttributes,
  positional: ['pattern', 'replace'],
  evaluate: (input, context) => byRegex(input, context, false),
})

export const trim = define(STRING_FILTER, {
  name: 'trim',
  summary: 'Removes white space from both ends of each token.',
  example: exampleWith('<trim/>'),
  pure: true,
  attributes: { byline },
  evaluate: ({ byline }, context) => chainable(byline, context, () => javaTrim),
})

export const ignoreblank = define(STRING_FILTER, {
  name: 'ignoreblank',
  summary: 'Drops the tokens that are empty or blank.',
  example: exampleWith('<ignoreblank/>'),
  pure: true,
  attributes: { byline },
  evaluate: ({ byline }, context) =>
    chainable(byline, context, () => (token) => (javaTrim(token) === '' ? undefined : token)),
})

export const uniqfilter = define(STRING_FILTER, {
  name: 'uniqfilter',
  summary: 'Drops each token that equals the one before it.',
  example: exampleWith('<sortfilter/><uniqfilter/>'),
  pure: true,
  exactCase: true,
  attributes: { byline },
  evaluate: ({ byline }, context) =>
    chainable(byline, context, () => {
      let previous: string | undefined
      return (token) => (token === previous ? undefined : (previous = token))
    }),
})

export const deletecharacters = define(STRING_FILTER, {
  name: 'deletecharacters',
  summary: 'Removes the given characters.',
  example: exampleWith('<deletecharacters chars="\\s"/>'),
  pure: true,
  attributes: {
    chars: optional(escapedText, 'The characters; `\\n`, `\\r`, `\\t`, `\\f` and `\\s` work.', ''),
  },
  positional: ['chars'],
  evaluate: ({ chars }, context) =>
    chainable(false, context, () => (token) => removeCharacters(chars, token)),
})
