import { regexText } from '../../java/regex/attribute.js'
import { required } from '../../engine/declaring/attributes.js'
import { define } from '../../engine/declaring/definition.js'
import type { Kind } from '../../engine/declaring/kinds.js'

/** A pattern, not yet compiled: the element that uses it chooses the flags. */
export const REGEXP: Kind<{ pattern: string }> = { name: 'regular expression', referable: true }

export const regexp = define(REGEXP, {
  name: 'regexp',
  summary: 'A Java regular expression, to be named by `refid`.',
  example: '<regexp id="tag" pattern="^v\\d+"/><matches string="v1"><regexp refid="tag"/></matches>',
  pure: true,
  attributes: { pattern: required(regexText, 'The regular expression.') },
  positional: ['pattern'],
  evaluate: ({ pattern }) => ({ pattern }),
})
