import { REGEXP } from '../single/regexp.js'
import {
  content,
  flag,
  long,
  optional,
  required,
  searchTerm,
  text,
} from '../../engine/declaring/attributes.js'
import { define, part } from '../../engine/declaring/definition.js'
import { many } from '../../engine/declaring/slots.js'
import type { JavaRegex } from '../../java/regex/index.js'
import { GateError } from '../../support/errors.js'
import { plural } from '../../support/wording.js'
import { lineTokens } from './tokenizers.js'
import { exampleWith, FILTER, type Filter } from './kinds.js'
import { mapAndJoin, linesOf } from './pieces.js'

const keepLines =
  (wanted: (line: string) => boolean, signal: AbortSignal): Filter =>
  (text) =>
    mapAndJoin(linesOf(text), (line) => (wanted(line) ? line : ''), signal)

/** Unlike the other filters, head and tail also treat a lone `\r` as a line end. */
const pickLines =
  (pick: (lines: string[]) => string[]): Filter =>
  (text) =>
    Promise.resolve(pick(lineTokens(text, true).map((token) => token.text)).join(''))

export const headfilter = define(FILTER, {
  name: 'headfilter',
  summary: 'Keeps the first lines.',
  example: exampleWith('<headfilter lines="1"/>'),
  pure: true,
  attributes: {
    lines: optional(long, 'How many to keep; -1 for all.', 10),
    skip: optional(long, 'How many to leave out before them.', 0),
  },
  positional: ['lines'],
  evaluate: ({ lines, skip }) =>
    pickLines((all) => all.slice(Math.max(skip, 0), lines > 0 ? Math.max(lines + skip, 0) : undefined)),
})

export const tailfilter = define(FILTER, {
  name: 'tailfilter',
  summary: 'Keeps the last lines.',
  example: exampleWith('<tailfilter lines="1"/>'),
  pure: true,
  attributes: {
    lines: optional(long, 'How many to keep; -1 for all.', 10),
    skip: optional(long, 'How many to leave out after them.', 0),
  },
  positional: ['lines'],
  evaluate: ({ lines, skip }) =>
    pickLines((all) => {
      const end = all.length - Math.max(skip, 0)
      if (end < 0 || (lines < -1 && skip > 0))
        throw new GateError(`tailfilter cannot skip ${plural(skip, 'line')} of ${all.length}`)
      return all.slice(lines === -1 ? 0 : Math.max(end - lines, 0), end)
    }),
})

const negate = optional(flag, 'Whether to keep the other lines instead.', false)

const contains = part({
  name: 'contains',
  summary: 'A text to look for.',
  attributes: { value: required(searchTerm(text), 'The text.') },
  positional: ['value'],
  evaluate: ({ value }) => value,
})

export const linecontains = define(FILTER, {
  name: 'linecontains',
  summary: 'Keeps the lines that contain the given texts.',
  example: exampleWith('<linecontains><contains value="ERROR"/></linecontains>'),
  pure: true,
  attributes: { negate, matchAny: optional(flag, 'Whether one of the texts is enough.', false) },
  children: { texts: many(contains, 'What a line must contain.') },
  evaluate({ negate, matchAny, texts }, { signal }) {
    const quantifier = matchAny && texts.length > 0 ? 'some' : 'every'
    return keepLines((line) => texts[quantifier]((each) => line.includes(each)) !== negate, signal)
  },
})

export const linecontainsregexp = define(FILTER, {
  name: 'linecontainsregexp',
  summary: 'Keeps the lines that contain a match of every given Java regular expression.',
  example: exampleWith('<linecontainsregexp regexp="^version"/>'),
  pure: true,
  attributes: {
    regexp: optional(searchTerm(text), 'A regular expression.'),
    negate,
    casesensitive: optional(flag, 'Whether letter case counts.', true),
  },
  positional: ['regexp'],
  children: { regexps: many(REGEXP, 'More regular expressions.') },
  async evaluate({ regexp, regexps, negate, casesensitive }, context) {
    const { regexFor } = await import('../../java/regex/for-element.js')
    const patterns = [...(regexp === undefined ? [] : [regexp]), ...regexps.map(({ pattern }) => pattern)]
    // As in Ant, a pattern is compiled on first use, so an invalid pattern that is never tried is not an
    // error.
    const compiled: JavaRegex[] = []
    const regexOf = (pattern: string, index: number): JavaRegex =>
      (compiled[index] ??= regexFor(pattern, context, undefined, { caseInsensitive: !casesensitive }))
    return keepLines(
      (line) => patterns.every((each, index) => regexOf(each, index).test(line)) !== negate,
      context.signal,
    )
  },
})

const comment = part({
  name: 'comment',
  summary: 'What a comment line starts with.',
  attributes: {
    value: optional(text, 'The comment prefix.'),
    content: content('The comment prefix, in place of `value`.', 'verbatim'),
  },
  positional: ['value'],
  evaluate({ value, content }) {
    if ((value === undefined) === (content === ''))
      throw new GateError('comment needs either a value or text')
    return value ?? content
  },
})

export const striplinecomments = define(FILTER, {
  name: 'striplinecomments',
  summary: 'Drops the lines that start with a comment prefix.',
  example: exampleWith('<striplinecomments><comment value="#"/></striplinecomments>'),
  pure: true,
  children: { comments: many(comment, 'The comment prefixes.') },
  evaluate: ({ comments }, { signal }) =>
    keepLines((line) => !comments.some((start) => line.startsWith(start)), signal),
})
