import fc from 'fast-check'
import semver from 'semver'
import { expect, it } from 'vitest'
import { compareTags, compareVersions, readTag } from '../../src/values/versions/tags.ts'

it('orders semantic versions as semver does, after any prefix', () => {
  const number = fc.constantFrom(0, 1, 2, 10)
  const parts = fc.array(fc.constantFrom(1, 2, 10, 'alpha', 'beta', 'rc'), { maxLength: 3 })
  const version = fc
    .tuple(fc.constantFrom('1.9', '1.10'), number, parts, fc.constantFrom('', '+b.7'))
    .map(([start, patch, pre, build]) => `${start}.${patch}${pre.length ? `-${pre.join('.')}` : ''}${build}`)
  const prefix = fc.constantFrom('', 'v', 's3-v', '@scope/i18n@', 'release/')
  const property = fc.property(prefix, version, version, (before, a, b) => {
    expect(compareVersions(readTag(before + a), readTag(before + b))).toBe(semver.compare(a, b))
  })
  fc.assert(property, { seed: 11, numRuns: 1000 })
})

it.each([
  'v1.9.9 v2 v2.0 v2.0.0 v2.0.0.1',
  '1.0rc2 1.0rc10 1.0 1.0.post1 1.0.1.CR1 1.0.1.Final',
  '2024.09.30 2024.10.01',
  'nightly-2024-9-30 nightly-2024-10-01',
  's3-9 s3-10',
  'r9 r10 r90071992547409930 r90071992547409931',
])('orders %s', (names) => {
  const tags = names.split(' ').reverse().map(readTag)
  expect(tags.sort(compareTags).map(({ name }) => name)).toEqual(names.split(' '))
})
