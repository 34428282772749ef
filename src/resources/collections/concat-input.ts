import { content, file, flag, oneOf, optional, text, textType } from '../../engine/declaring/attributes.js'
import { type Input, part } from '../../engine/declaring/definition.js'
import { many } from '../../engine/declaring/slots.js'
import { GateError } from '../../support/errors.js'
import { filterchain } from '../filters/filterchain.js'
import { COLLECTION } from '../kinds.js'

const headerOrFooterAttributes = {
  text: content('The text.'),
  file: optional(file, 'A file whose text comes first.'),
  encoding: optional(text, 'The encoding of that file.'),
  filtering: optional(flag, 'Whether the filter chains apply to it too.', true),
  trim: optional(flag, 'Whether white space is removed from both ends.', false),
  trimleading: optional(flag, 'Whether white space is removed from the start of each line.', false),
}

export type HeaderOrFooter = Input<typeof headerOrFooterAttributes>

const headerOrFooter = (name: string, summary: string) =>
  part({
    name,
    summary,
    attributes: headerOrFooterAttributes,
    positional: ['text'],
    evaluate(input, context): HeaderOrFooter {
      if (input.file !== undefined) context.mayChange()
      return input
    },
  })

/**
 * The error is thrown by the attribute's type, so that it also covers a top-level `<concat>`, which is never
 * evaluated.
 */
const destination = textType('path', () => {
  throw new GateError('this would write a file, and antgate changes nothing; do it in an earlier step')
})

const FOR_DESTFILE = 'Has no effect without `destfile`.'

export const attributes = {
  text: content('A text, in place of nested resources.'),
  binary: optional(flag, 'Whether bytes are joined as they are.', false),
  encoding: optional(text, 'The encoding of the parts; UTF-8 by default.'),
  outputencoding: optional(text, 'The encoding of the result; `encoding` by default.'),
  fixlastline: optional(flag, 'Whether a part that does not end in a line end gets one.', false),
  eol: optional(
    oneOf('asis', 'cr', 'lf', 'crlf', 'mac', 'unix', 'dos'),
    'The line end that `fixlastline` adds.',
    'asis',
  ),
  filterbeforeconcat: optional(flag, 'Whether each part is filtered by itself.', false),
  resourcename: optional(text, 'The name of the result.'),
  destfile: optional(destination, 'Refused: nothing is written.'),
  append: optional(flag, FOR_DESTFILE),
  force: optional(flag, FOR_DESTFILE),
  overwrite: optional(flag, FOR_DESTFILE),
  forcereadonly: optional(flag, FOR_DESTFILE),
  ignoreempty: optional(flag, FOR_DESTFILE),
}

export const children = {
  collections: many(COLLECTION, 'The parts. Those that do not exist are left out.'),
  filterchains: many(() => filterchain, 'Filters for the text.'),
  headers: many(
    headerOrFooter('header', 'Text before the parts.'),
    'The header; of several, the last counts.',
  ),
  footers: many(
    headerOrFooter('footer', 'Text after the parts.'),
    'The footer; of several, the last counts.',
  ),
}

export type ConcatInput = Input<typeof attributes, typeof children>
