// parseVersion() against Python's packaging, Maven's ComparableVersion and npm's semver.
import semver from 'semver'
import { expect, it } from 'vitest'
import { ParsedVersion } from '../../src/values/versions/versions.ts'
import { describeWith } from '../support/needs.js'
import { SCALE, SEED, seeded } from '../support/oracle.js'
import { askMaven, askPython, MAVEN, pythonWith } from '../support/version-oracles.js'

const { pick, chance, some } = seeded(SEED)
const maybe = (text) => (chance(50) ? text : '')
const count = () => pick(['1', '2', '10'])
const compare = (a, b) => Math.sign(new ParsedVersion(a).compareTo(b)) || 0

/** Most pairs share their numbers, so that the qualifiers decide. */
const pairsOf = (numbers, suffix) =>
  Array.from({ length: 4000 * SCALE }, () => {
    const shared = numbers()
    return [shared + suffix(), (chance(75) ? shared : numbers()) + suffix()]
  })
const anyNumbers = () => some(1, 4, () => pick(['0', '1', '02', '2', '10'])).join('.')
const threeNumbers = () => some(3, 3, () => pick([0, 1, 2, 10])).join('.')

/** Each also after a prefix, which the oracle does not see. */
function expectOrders(pairs, orders) {
  const prefix = (text) => (text.includes('!') ? '' : pick(['', 'v', 'app-v', '@team/s3@', 'tools/go/v']))
  const differences = pairs.filter(
    ([a, b], index) => compare(prefix(a) + a, prefix(b) + b) !== Number(orders[index]),
  )
  expect(differences.slice(0, 10)).toEqual([])
  expect(new Set(orders.map(Number))).toEqual(new Set([-1, 0, 1]))
}

const PACKAGING = `
from packaging.version import Version, InvalidVersion
def answer(a, b=None):
    try: return Version(a).is_prerelease if b is None else (Version(a) > Version(b)) - (Version(a) < Version(b))
    except InvalidVersion: return 'unread'`

function pythonSuffix() {
  const part = (...words) =>
    pick(['', '.', '-', '_']) + pick(words) + pick(['', '', '.', '-']) + pick(['0', count()])
  return (
    maybe(part('a', 'b', 'c', 'rc', 'RC', 'alpha', 'beta')) +
    maybe(maybe(part('post'))) +
    maybe(maybe(part('dev')))
  )
}

function mavenSuffix() {
  const numbered = pick(['alpha', 'Beta', 'milestone', 'RC', 'CR', 'SP']) + maybe(maybe('-') + count())
  const stage = chance(25) ? pick(['a', 'b', 'M']) + count() : numbered
  return pick(['', `-${stage}`, `-${stage}`, `-${stage}-SNAPSHOT`, '-SNAPSHOT', '-Final', '-GA', '-RELEASE'])
}

function npmSuffix() {
  const words = ['alpha', 'beta', 'canary', 'next', 'pre', 'preview', 'rc', 'insiders']
  const parts = some(0, 3, () => (chance(50) ? count() : pick(words)))
  return (parts.length > 0 ? `-${parts.join('.')}` : '') + maybe(maybe('+build.7'))
}

describeWith(pythonWith('packaging'), "Python's packaging", () => {
  const pairs = pairsOf(() => maybe(maybe(maybe('1!'))) + anyNumbers(), pythonSuffix)

  it('orders alike', () => expectOrders(pairs, askPython(PACKAGING, pairs)))

  it('calls the same versions pre-releases', () => {
    const texts = pairs.map(([text]) => text)
    const ours = texts.map((text) => (new ParsedVersion(text).field('prerelease') ? 'True' : 'False'))
    expect(ours).toEqual(
      askPython(
        PACKAGING,
        texts.map((text) => [text]),
      ),
    )
  })
})

describeWith(MAVEN, "Maven's ComparableVersion", () => {
  it('orders alike', () => {
    const pairs = pairsOf(anyNumbers, mavenSuffix)
    expectOrders(pairs, askMaven(pairs.map((pair) => ['compare', ...pair])))
  })
})

it("orders as npm's semver does", () => {
  const pairs = pairsOf(threeNumbers, npmSuffix)
  expectOrders(
    pairs,
    pairs.map(([a, b]) => semver.compare(a, b)),
  )
})

it("lies in the ranges that npm's semver says", () => {
  for (const [version, bound] of pairsOf(threeNumbers, npmSuffix)) {
    const range = pick([`^${bound}`, `~${bound}`, `>${bound}`, `<=${bound}`, bound, '1.x || >=2.1 <10', '*'])
    const includePrerelease = chance(50)
    expect(new ParsedVersion(version).isInRange(range, includePrerelease), `${version} in ${range}`).toBe(
      semver.satisfies(version, range, { includePrerelease }),
    )
  }
})

it('is one order across all three kinds', () => {
  const texts = some(300, 300, () => pick(['1.0', '1.0.0']) + pick([pythonSuffix, mavenSuffix, npmSuffix])())
  texts.sort(compare)
  const inversions = texts.flatMap((a, index) =>
    texts.slice(index).filter((b) => compare(a, b) > 0 || compare(b, a) < 0),
  )
  expect(inversions).toEqual([])
})

describeWith([...MAVEN, ...pythonWith('packaging')], 'where the three disagree', () => {
  /** The table of docs/reference/versions.md, with those that it differs from. */
  const RULES = [
    ['1.0.0-rc9', -1, '1.0.0-rc10', 'npm'],
    ['1.0.0-alpha', -1, '1.0.0-RC1', 'npm'],
    ['1.0.0-rc', 0, '1.0.0-rc.0', 'npm'],
    ['1.0.0-dev.1', -1, '1.0.0-alpha.1', 'maven npm'],
    ['1.0.0-Final', 0, '1.0.0', 'npm'],
    ['1.0.0-post1', 1, '1.0.0', 'npm'],
    ['1.0.0-jre', -1, '1.0.0', 'maven'],
    ['1.0.0-1', -1, '1.0.0', 'python maven'],
    ['1.0-1', 1, '1.0', ''],
    ['1.1.1b', 1, '1.1.1', 'python'],
    ['1.0.0-preview.2', -1, '1.0.0-rc.1', 'python maven'],
    ['1.0.0+7', 0, '1.0.0', 'python maven'],
  ]

  it('follows the stated rules', () => {
    const pairs = RULES.map(([a, , b]) => [a, b])
    const oracles = Object.entries({
      python: askPython(PACKAGING, pairs),
      maven: askMaven(pairs.map((pair) => ['compare', ...pair])),
      npm: pairs.map(([a, b]) => (semver.valid(a) && semver.valid(b) ? `${semver.compare(a, b)}` : 'unread')),
    })
    const found = pairs.map(([a, b], index) => {
      const others = oracles.filter(([, orders]) => !['unread', `${compare(a, b)}`].includes(orders[index]))
      return [a, compare(a, b), b, others.map(([name]) => name).join(' ')]
    })
    expect(found).toEqual(RULES)
  })
})
