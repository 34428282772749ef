import { flag, optional } from '../../engine/declaring/attributes.js'
import { define } from '../../engine/declaring/definition.js'
import { many, one } from '../../engine/declaring/slots.js'
import { FILE_SELECTOR, type FileSelector } from '../kinds.js'
import type { Resource } from '../resource.js'
import { exampleWith } from './create-selector.js'

/** Whether any selector returns `expected` for the file. It stops at the first that does. */
export async function anyReturns(
  expected: boolean,
  selectors: FileSelector[],
  file: Resource,
): Promise<boolean> {
  for (const selector of selectors) if ((await selector(file)) === expected) return true
  return false
}

const combineSelectors = (
  words: string,
  selectors: FileSelector[],
  test: (file: Resource) => Promise<boolean>,
): FileSelector =>
  Object.assign(test, {
    wanted: `${words} (${selectors.map(({ wanted }) => wanted).join(', ')})`,
    byName: selectors.every(({ byName }) => byName),
    async describe(file: Resource) {
      const seen: string[] = []
      for (const selector of selectors) seen.push(...((await selector.describe?.(file)) ?? []))
      return seen
    },
  })

const children = { selectors: many(FILE_SELECTOR, 'The selectors.') }

export const and = define(FILE_SELECTOR, {
  name: 'and',
  summary: 'Selects what all nested selectors select.',
  example: exampleWith("executable() and size(0, when='more')"),
  children,
  evaluate: ({ selectors }) =>
    combineSelectors('all of', selectors, async (file) => !(await anyReturns(false, selectors, file))),
})

export const or = define(FILE_SELECTOR, {
  name: 'or',
  summary: 'Selects what any nested selector selects.',
  example: exampleWith('executable() or symlink()'),
  children,
  evaluate: ({ selectors }) =>
    combineSelectors('any of', selectors, (file) => anyReturns(true, selectors, file)),
})

export const none = define(FILE_SELECTOR, {
  name: 'none',
  summary: 'Selects what no nested selector selects.',
  example: exampleWith('none(executable(), symlink())'),
  children,
  evaluate: ({ selectors }) =>
    combineSelectors('none of', selectors, async (file) => !(await anyReturns(true, selectors, file))),
})

export const not = define(FILE_SELECTOR, {
  name: 'not',
  summary: 'Selects what the nested selector does not.',
  example: exampleWith('not symlink()'),
  children: { selector: one(FILE_SELECTOR, 'The selector.') },
  evaluate: ({ selector }) => combineSelectors('not', [selector], async (file) => !(await selector(file))),
})

export const majority = define(FILE_SELECTOR, {
  name: 'majority',
  summary: 'Selects what most nested selectors select.',
  example: exampleWith("majority(contains('a'), contains('b'), contains('c'))"),
  attributes: { allowtie: optional(flag, 'Whether exactly half is enough.', true) },
  children,
  evaluate: ({ selectors, allowtie }) =>
    combineSelectors(allowtie ? 'at least half of' : 'most of', selectors, async (file) => {
      let lead = 0
      for (const selector of selectors) lead += (await selector(file)) ? 1 : -1
      return lead === 0 ? allowtie : lead > 0
    }),
})
