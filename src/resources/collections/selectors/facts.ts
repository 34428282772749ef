import { regexText } from '../../../java/regex/attribute.js'
import {
  flag,
  long,
  oneOf,
  optional,
  required,
  searchTerm,
  text,
} from '../../../engine/declaring/attributes.js'
import type { Context } from '../../../engine/declaring/context.js'
import { define } from '../../../engine/declaring/definition.js'
import { GateError } from '../../../support/errors.js'
import { compares, comparison } from '../../comparison.js'
import { exampleWith, PLAIN_SELECTOR, RESOURCE_SELECTOR } from './kinds.js'

export const exists = define(RESOURCE_SELECTOR, {
  name: 'exists',
  summary: 'Selects the resources that exist.',
  example: "count(restrict(filelist('.', files='README.md,LICENSE'), exists())) == 2",
  ...PLAIN_SELECTOR,
  evaluate: () => async (resource) => (await resource.peek()).exists,
})

export const type = define(RESOURCE_SELECTOR, {
  name: 'type',
  summary: 'Selects folders, or everything else.',
  example: exampleWith("type('file')"),
  ...PLAIN_SELECTOR,
  attributes: { type: required(oneOf('file', 'dir', 'any'), 'The type to select.') },
  positional: ['type'],
  evaluate:
    ({ type }) =>
    async (resource) =>
      type === 'any' || (await resource.peek()).directory === (type === 'dir'),
})

export const size = define(RESOURCE_SELECTOR, {
  name: 'size',
  summary: 'Selects resources by their size.',
  example: exampleWith("size('1M', when='greater')"),
  ...PLAIN_SELECTOR,
  attributes: {
    size: optional(long, 'The size in bytes; -1 is an unknown size.', -1),
    when: optional(comparison, 'How the size of a resource must compare with it.', 'equal'),
  },
  positional: ['size', 'when'],
  evaluate:
    ({ size, when }) =>
    async (resource) =>
      compares((await resource.stat()).size, when, size),
})

async function compileName(
  pattern: string | undefined,
  regex: string | undefined,
  caseSensitive: boolean,
  context: Context,
): Promise<(text: string) => boolean> {
  if (pattern !== undefined)
    return (await import('../../../java/ant-pattern/pattern.js')).compileWildcards(pattern, { caseSensitive })
  if (regex === undefined) throw new GateError('the name selector needs name or regex')
  const { regexFor } = await import('../../../java/regex/for-element.js')
  const compiled = regexFor(regex, context, 'regex', { caseInsensitive: !caseSensitive })
  return (text) => compiled.test(text)
}

export const name = define(RESOURCE_SELECTOR, {
  name: 'name',
  summary: 'Selects resources by their name, or by their full path.',
  example: exampleWith("name('*.js')"),
  ...PLAIN_SELECTOR,
  attributes: {
    name: optional(searchTerm(text), 'A pattern with `?` and `*`, which also match a slash.'),
    regex: optional(regexText, 'A Java regular expression to find, in place of `name`.'),
    casesensitive: optional(flag, 'Whether letter case counts.', true),
    handledirsep: optional(flag, 'Whether `\\` and `/` count as the same.', false),
  },
  positional: ['name'],
  async evaluate({ name, regex, casesensitive, handledirsep }, context) {
    const plain = (text: string): string => (handledirsep ? text.replaceAll('\\', '/') : text)
    const matches = await compileName(name && plain(name), regex, casesensitive, context)
    return async (resource) => matches(plain(resource.name)) || matches(plain(await resource.toText()))
  },
})
