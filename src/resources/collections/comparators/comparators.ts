import { flag, optional } from '../../../engine/declaring/attributes.js'
import { define, type Definition } from '../../../engine/declaring/definition.js'
import { maybe } from '../../../engine/declaring/slots.js'
import type { Resource } from '../../resource.js'
import { DERIVED } from '../listing.js'
import { type Comparator, COMPARATOR, comparingBy, chainComparators } from './kinds.js'

const exampleWith = (comparator: string): string =>
  `resourcecontains(last(sort(fileset('logs'), ${comparator})), 'done')`

const byKey = <Key>(
  name: string,
  summary: string,
  keyOf: (resource: Resource) => Promise<Key>,
): Definition<Comparator> =>
  define(COMPARATOR, {
    name,
    summary,
    example: exampleWith(`${name}()`),
    ...DERIVED,
    evaluate: () => comparingBy(keyOf),
  })

export const name = byKey('name', 'Orders by name.', (each) => Promise.resolve(each.name))
export const exists = byKey(
  'exists',
  'Puts what does not exist first.',
  async (each) => (await each.peek()).exists,
)
export const date = byKey('date', 'Puts the oldest first.', async (each) => (await each.peek()).modified)
export const type = byKey('type', 'Puts files before folders.', async (each) => (await each.peek()).directory)
export const size = byKey('size', 'Puts the smallest first.', async (each) => (await each.stat()).size)

/** Missing resources come first, then folders, and then resources with content. */
async function rankOf(resource: Resource): Promise<number> {
  const info = await resource.peek()
  return info.exists ? (info.directory ? 1 : 2) : 0
}

export const content = define(COMPARATOR, {
  name: 'content',
  summary: 'Orders by content.',
  example: exampleWith('content()'),
  ...DERIVED,
  attributes: { binary: optional(flag, 'Whether bytes are compared; if not, line ends are ignored.', true) },
  evaluate:
    ({ binary }, { signal }) =>
    async (a, b) => {
      if ((await a.identity()) === (await b.identity())) return 0
      const [first, second] = [await rankOf(a), await rankOf(b)]
      if (first < 2 || second < 2) return first - second
      return (await import('../../compare-content.js')).compareContent(a, b, !binary, signal)
    },
})

export const reverse = define(COMPARATOR, {
  name: 'reverse',
  summary: 'Reverses an order.',
  example: exampleWith('reverse(size())'),
  ...DERIVED,
  children: { comparator: maybe(COMPARATOR, 'The order to reverse. The default is by full path.') },
  evaluate({ comparator = chainComparators([]) }) {
    return (a, b) => comparator(b, a)
  },
})
