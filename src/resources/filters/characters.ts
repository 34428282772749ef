import { flag, integer, oneOf, optional, text, textType } from '../../engine/declaring/attributes.js'
import { define } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { exampleWith, FILTER, type Filter } from './kinds.js'
import { mapAndJoin, linesOf } from './pieces.js'

export function removeCharacters(characters: string, text: string): string {
  for (const character of new Set(characters)) text = text.replaceAll(character, '')
  return text
}

export const striplinebreaks = define(FILTER, {
  name: 'striplinebreaks',
  summary: 'Removes the line ends.',
  example: exampleWith('<striplinebreaks/>'),
  pure: true,
  attributes: { linebreaks: optional(text, 'The characters to remove, in place of CR and LF.') },
  evaluate: ({ linebreaks = '\r\n' }) => {
    return (text) => Promise.resolve(removeCharacters(linebreaks, text))
  },
})

export const tabstospaces = define(FILTER, {
  name: 'tabstospaces',
  summary: 'Replaces each tab with spaces.',
  example: exampleWith('<tabstospaces tablength="2"/>'),
  pure: true,
  attributes: { tablength: optional(integer, 'How many spaces a tab becomes.', 8) },
  positional: ['tablength'],
  evaluate({ tablength }, { signal }) {
    const spaces = ' '.repeat(Math.max(tablength, 1))
    return (text) => mapAndJoin(linesOf(text), (line) => line.replaceAll('\t', spaces), signal)
  },
})

const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`

export const escapeunicode = define(FILTER, {
  name: 'escapeunicode',
  summary: 'Writes every character outside ASCII as `\\uXXXX`.',
  example: exampleWith('<escapeunicode/>'),
  pure: true,
  evaluate: (_, { signal }) => {
    return (text) => mapAndJoin(linesOf(text), (line) => line.replace(/[^\0-\x7f]/g, escaped), signal)
  },
})

export const stripjavacomments = define(FILTER, {
  name: 'stripjavacomments',
  summary: 'Removes `//` and `/* */` comments.',
  example: exampleWith('<stripjavacomments/>'),
  pure: true,
  evaluate: (): Filter => async (text) => (await import('./source-text.js')).withoutJavaComments(text),
})

const change = oneOf('add', 'asis', 'remove')

const tabWidth = textType('integer', (value, scope) => {
  const width = integer.parse(value, scope)
  if (width < 2 || width > 80) throw new GateError(`${width} is not between 2 and 80`)
  return width
})

const LINE_ENDS = { asis: '', cr: '\r', mac: '\r', lf: '\n', unix: '\n', crlf: '\r\n', dos: '\r\n' }

export const fixcrlf = define(FILTER, {
  name: 'fixcrlf',
  summary: 'Makes line ends, tabs and the DOS end-of-file mark uniform.',
  example: exampleWith('<fixcrlf eol="lf"/>'),
  pure: true,
  exactCase: true,
  attributes: {
    eol: optional(
      oneOf(...(Object.keys(LINE_ENDS) as (keyof typeof LINE_ENDS)[])),
      "The line end. The default is the system's.",
    ),
    fixlast: optional(flag, 'Whether a last line without a line end gets one.', true),
    eof: optional(change, 'What to do with a final Ctrl-Z. By default it is removed, except on Windows.'),
    tab: optional(change, 'Whether spaces become tabs (`add`), or tabs become spaces (`remove`).', 'asis'),
    tablength: optional(tabWidth, 'The distance between tab stops.', 8),
    javafiles: optional(flag, "Whether `tab` leaves Java's string and character literals alone.", false),
  },
  positional: ['eol'],
  evaluate({ eol, eof, ...options }, { project }) {
    const isWindows = project.platform === 'win32'
    const lineEnd = LINE_ENDS[eol ?? (isWindows ? 'crlf' : 'lf')]
    const settings = { ...options, lineEnd, eof: eof ?? (isWindows ? 'asis' : 'remove') }
    return async (text) => (await import('./source-text.js')).fixWhitespace(text, settings)
  },
})
