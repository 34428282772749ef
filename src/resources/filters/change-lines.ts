import { flag, optional, text } from '../../engine/declaring/attributes.js'
import { define } from '../../engine/declaring/definition.js'
import { exampleWith, FILTER } from './kinds.js'
import { mapAndJoin, linesOf } from './pieces.js'

export const prefixlines = define(FILTER, {
  name: 'prefixlines',
  summary: 'Puts a text before every line.',
  example: exampleWith('<prefixlines prefix="app."/>'),
  pure: true,
  attributes: { prefix: optional(text, 'The text.', '') },
  positional: ['prefix'],
  evaluate: ({ prefix }, { signal }) => {
    return (text) => mapAndJoin(linesOf(text), (line) => prefix + line, signal)
  },
})

export const suffixlines = define(FILTER, {
  name: 'suffixlines',
  summary: 'Puts a text after every line, before its line end.',
  example: exampleWith('<suffixlines suffix=","/>'),
  pure: true,
  attributes: { suffix: optional(text, 'The text.', '') },
  positional: ['suffix'],
  evaluate({ suffix }, { signal }) {
    const withSuffix = (line: string): string => line.replace(/\r?\n$|$/, (end) => suffix + end)
    return (text) => mapAndJoin(linesOf(text), withSuffix, signal)
  },
})

export const sortfilter = define(FILTER, {
  name: 'sortfilter',
  summary: 'Sorts the lines, by their character codes.',
  example: exampleWith('<sortfilter/>'),
  pure: true,
  exactCase: true,
  attributes: { reverse: optional(flag, 'Whether the greatest comes first.', false) },
  evaluate: ({ reverse }) => {
    return (text) => {
      const lines = linesOf(text).sort()
      return Promise.resolve((reverse ? lines.reverse() : lines).join(''))
    }
  },
})
