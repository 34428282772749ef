import fs from 'node:fs'
import path from 'node:path'
import picomatch from 'picomatch'
import { describe, expect, it } from 'vitest'
import { regexFor } from '../../src/java/regex/for-element.ts'
import { compileFilter } from '../../src/resources/patterns/filter.ts'
import { findFiles } from '../../src/resources/patterns/find.ts'
import { SCALE, SEED, seeded } from '../support/oracle.js'
import { scratch } from '../support/scratch.js'

const treeOf = (paths) => scratch(Object.fromEntries(paths.map((name) => [name, ''])))
async function find(basedir, patterns, options) {
  const context = { project: { basedir, platform: process.platform }, signal: new AbortController().signal }
  return (await findFiles(patterns, { ...context, doubt() {} }, options)).map(({ name }) => name)
}

describe('the pattern language', () => {
  const paths = [
    '.github/ci.yml',
    'README.md',
    'app/(shop)/cart.tsx',
    'app/[id]/page.tsx',
    'app/shop/cart.tsx',
    'db/09.sql',
    'db/12.sql',
    'docs/a.md',
    'packages/p/src/deep/x.ts',
    'src/a.js',
    'src/lib/b.md',
    'src/lib/b.ts',
    '{a,b}',
  ]
  const tree = treeOf(paths)

  it.each([
    ['*.md', 'README.md'],
    ['**.js', 'src/a.js'],
    ['**/*.yml', '.github/ci.yml'],
    ['src/*', 'src/a.js'],
    ['doc** READ**', 'README.md docs/a.md'],
    ['docs ./src/lib/', 'docs/a.md src/lib/b.md src/lib/b.ts'],
    ['src\\a.?s', 'src/a.js'],
    ['packages/*/src', 'packages/p/src/deep/x.ts'],
    ['src/**/*.{js,ts}', 'src/a.js src/lib/b.ts'],
    ['{docs,src/lib}/*.md', 'docs/a.md src/lib/b.md'],
    ['{a,b}', '{a,b}'],
    ['db/{08..11}.sql', 'db/09.sql'],
    ['db/[!0]*', 'db/12.sql'],
    ['db/[^/]2.sql', 'db/12.sql'],
    ['db/+([[:digit:]]).@(sql|tf)', 'db/09.sql db/12.sql'],
    ['src/**/*.(js|ts)', 'src/a.js src/lib/b.ts'],
    ['src/**/!(*.{md,js})', 'src/lib/b.ts'],
    ['@(docs|src/lib)/*.md', 'docs/a.md src/lib/b.md'],
    ['src/!(lib/**)', 'src/a.js'],
    ['!(app/**|packages/**|src/**|db/**|*)', '.github/ci.yml docs/a.md'],
    ['!({app,packages}/**|db|**/*.{md,yml}|{a,b})', 'src/a.js src/lib/b.ts'],
    ['!(app/**|src/**)/*.ts', 'packages/p/src/deep/x.ts'],
    ['**/!(lib/**|deep/**).@(js|ts)', 'src/a.js'],
    ['@(packages/**|docs/**)', 'docs/a.md packages/p/src/deep/x.ts'],
    ['(**/*.yml|**/x.ts)', '.github/ci.yml packages/p/src/deep/x.ts'],
    ['src/?(lib/)*.@(js|ts)', 'src/a.js src/lib/b.ts'],
    ['**/*.ts !!(packages/**|db/**)', 'packages/p/src/deep/x.ts'],
    ['app/[id]/**', 'app/[id]/page.tsx'],
    ['app/\\[id\\]/**', 'app/[id]/page.tsx'],
    ['app\\[id]\\page.tsx', 'app/[id]/page.tsx'],
    ['app/(shop)/*.@(ts|tsx)', 'app/(shop)/cart.tsx'],
    ['app/\\(shop\\)/*', 'app/(shop)/cart.tsx'],
    ['src/** !**/*.md', 'src/a.js src/lib/b.ts'],
    ['src/** !src/lib **/b.ts', 'src/a.js src/lib/b.ts'],
    ['**/*.md !@(docs|src/lib)', 'README.md'],
    ['!**/*.{md,ts,tsx,sql} !.github/ !{a,b}', 'src/a.js'],
    ['doc src/*.JS', ''],
  ])('%s', async (written, expected) => {
    const patterns = written.split(' ')
    expect(paths.filter(await compileFilter(patterns)).join(' ')).toBe(expected)
    expect((await find(tree, patterns)).join(' ')).toBe(expected)
  })

  it("starts a filter's leading slash at the root, and a search's at the disk's", async () => {
    expect(paths.filter(await compileFilter(['/README.md']))).toEqual(['README.md'])
    expect(await find(tree, [`${tree}/*.md`])).toEqual(['README.md'])
    const outside = path.join(tree, 'src/lib/b.ts').replaceAll('\\', '/')
    expect(await find(path.join(tree, 'docs'), ['../src/lib/*', '!**/*.md'])).toEqual([outside])
  })

  it('finds folders where asked, and stops at a limit', async () => {
    expect(await find(tree, ['src/*/'])).toEqual(['src/lib'])
    expect(await find(tree, ['src/*'], { folders: true })).toEqual(['src/a.js', 'src/lib'])
    expect(await find(tree, ['**/*.md'], { limit: 1 })).toEqual(['README.md'])
  })

  it.skipIf(process.platform === 'win32')('follows links, but not to nowhere or for ever', async () => {
    const folder = treeOf(['real/a'])
    for (const [name, target] of [
      ['one', 'real'],
      ['two', 'real'],
      ['dead', 'nope'],
      ['real/up', '..'],
    ])
      fs.symlinkSync(target, path.join(folder, name))
    expect(await find(folder, ['*/a', '*'])).toEqual(['one/a', 'real/a', 'two/a'])
    expect(await find(folder, ['**/b'])).toEqual([])
  })

  it.each([
    ['', 'is empty'],
    ['!', 'is empty'],
    ['*/../a', 'only before its first wildcard'],
    ['{1..99999999999}', 'limit of 1000'],
    ['{a,b}'.repeat(11), 'limit of 1000'],
  ])('refuses %j', (pattern, message) => expect(find(tree, [pattern])).rejects.toThrow(message))

  it.each([
    ['**/*.jsx?', "'**/*.js{x,}'"],
    ['*.[jt]sx?', "'*.[jt]s{x,}'"],
    ['*.ya?ml', "'*.y{a,}ml'"],
    ['docs?/**', "'doc{s,}/**'"],
    ['v[0-9]+/**', "'v+([0-9])/**'"],
    ...['file?.txt', '*.py?', '*.?s', 'a.part?.zip', 'c++/**', '[id]/+page.ts', '*.???'].map((each) => [
      each,
    ]),
  ])("knows whether %s holds one of GitHub's quantifiers", async (pattern, advice) => {
    const doubts = []
    await compileFilter([pattern], { doubt: (message) => doubts.push(message) })
    expect(doubts).toEqual(advice ? [expect.stringContaining(`write ${advice}`)] : [])
  })

  it('agrees with picomatch on random patterns, in a filter and on disk', async () => {
    const { pick, some, chance } = seeded(SEED)
    const FOLDERS = ['a', 'b', 'ba', '.h', 'c1']
    const FILES = ['a.js', 'b.ts', 'ab.tsx', '.e.js', '1.md', 'a.d.ts']
    const paths = [
      ...new Set(some(120, 120, () => [...some(0, 3, () => pick(FOLDERS)), pick(FILES)].join('/'))),
    ].sort()
    const tree = treeOf(paths)
    const folder = () =>
      pick([
        ...FOLDERS,
        '*',
        '**',
        '**',
        '?',
        'b*',
        '[ab]',
        '[!a]*',
        '{a,c1}',
        '{a/b,ba}',
        '@(a|.h)',
        '+(a|b)',
        '(b|c1)',
        '@(a/b|b)',
        '?(b)a',
        '!(a|c1)',
        'c[0-9]',
      ])
    const stem = () =>
      pick(['*', '*', 'a', '?', '[a-b]', '[^a]*', '{a,b}', '*(a|b)', '{1..3}', '[[:alpha:]]*', '.*'])
    const extension = () =>
      pick(['.js', '.*', '.{js,ts}', '.@(ts|tsx)', '.[jt]s', '.ts?(x)', '.(md|js)', '.{md,ts{,x}}'])
    let hits = 0
    for (let round = 0; round < 200 * SCALE; round++) {
      const pattern = [...some(0, 3, folder), chance(10) ? '**/*' : stem() + extension()].join('/')
      const isMatch = picomatch(pattern, { dot: true, posix: true })
      const expected = paths.filter((each) => isMatch(each))
      expect(paths.filter(await compileFilter([pattern])), pattern).toEqual(expected)
      expect(await find(tree, [pattern]), pattern).toEqual(expected)
      hits += Math.sign(expected.length)
    }
    expect(hits).toBeGreaterThan(80)
  })
})

describe("an element's regular expression", () => {
  const doubts = []
  const compile = (pattern, syntax = 'expression', flags = {}) =>
    regexFor(pattern, { element: { syntax }, doubt: (message) => doubts.push(message) }, 'pattern', flags)

  it.each([
    ['^[[:alpha:]][[:space:]][[:digit:]]$', 'a 1', 'a d'],
    ['^[^[:space:]x]+$', 'ab', 'a b'],
    ['^[[:^digit:]]$', 'a', '1'],
    ['^[[:upper:][:xdigit:]_-]+$', 'Zf_-', 'z'],
    ['^[[:word:]]+$', 'a_1', 'a-1'],
    ['^[a[:b]]$', ':', 'c'],
    ['^\\[[:x]\\]$', '[:]', '[a]'],
  ])('%s knows POSIX classes', (pattern, fits, other) => {
    expect([fits, other].map(compile(pattern).test)).toEqual([true, false])
  })

  it("keeps Java's meaning in XML", () => {
    expect(['1', 'd'].map(compile('[[:digit:]]', 'xml').test)).toEqual([false, true])
  })

  it('takes flags, refuses an unknown class, and doubts one without its outer brackets', () => {
    expect(compile('[[:upper:]]', 'expression', { caseInsensitive: true }).test('a')).toBe(true)
    expect(() => compile('[[:digt:]]')).toThrow(expect.objectContaining({ attribute: 'pattern' }))
    expect(doubts).toEqual([])
    compile('v[:digit:]+')
    expect(doubts).toEqual([expect.stringContaining('write [[:digit:]]')])
  })
})
