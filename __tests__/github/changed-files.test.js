import fs from 'node:fs'
import path from 'node:path'
import fc from 'fast-check'
import picomatch from 'picomatch'
import { describe, expect, it } from 'vitest'
import { gitRepository } from '../support/github/git.js'
import { BASE, file, HEAD, onPull, OTHER, pull, release, times } from '../support/github/records.js'
import { judge, verdict, withGitHub } from '../support/github/stand-in.js'
import { describeWith } from '../support/needs.js'

const push = (before, after = HEAD, ref = 'refs/heads/main') => ({
  event: { before, after, ref },
  env: { GITHUB_SHA: after },
})

/** The list that a call of changedFiles gives. */
async function listed(evaluate, call, options) {
  const report = await evaluate(`files = ${call}`, options)
  expect(report).toMatchObject(verdict('true'))
  return JSON.parse(report.values.files)
}

describe.concurrent('status, patterns and lists', () => {
  const files = [
    file('src/new.js', 'renamed', 'lib/old.js'),
    file('src/gone.js', 'removed'),
    file('src/copy.js', 'copied', 'source.js'),
    file('db/x.sql', 'added'),
    file('packages/ui/src/deep/a.jsx'),
    file('run.sh', 'changed'),
    file('README.md'),
  ]
  const repo = { pulls: [pull({ files })] }
  it.each([
    ["not changed('**/*.@(sql|tf)')", 'false', "'db/x.sql'"],
    ["changed('packages/*/src')", 'true', 'a.jsx'],
    ["changed('**/*.{sql,tf}, docs/[a,b]*')", 'true', "'db/x.sql'"],
    [`changed(json(string('["docs/**", "db/**"]')))`, 'true', "'db/x.sql'"],
    [`changed('["docs/**", "db/**"]')`, 'true', "'db/x.sql'"],
    ["changed('packages/**/*.jsx?')", 'false', 'matches none', 'write'],
    ["not changed('readme.md')", 'true', 'matches none', "'README.md' matches only in another letter case"],
    ["changed('readme.md', '!README.md')", 'false', 'matches none'],
    ["changed('*.md', '!README.md')", 'false', 'matches none'],
    ["changed('db/**', status='added')", 'true', "'db/**', as added, matches 1 of 8"],
    ["changed('db/**', status='modified, deleted')", 'false', 'matches none'],
    ["changed('lib/**', status='renamed')", 'true', "'lib/old.js'"],
    ["not changed('lib/**', status='deleted')", 'true', 'matches none', 'has the status renamed'],
    ["not changed('lib/**', status='added')", 'true', 'matches none'],
    ["not changed(status='removed')", 'error', 'added, modified, deleted or renamed'],
    ['not changed(status=env.UNSET)', 'error', 'env.UNSET is not set'],
    ["not changed('[]')", 'error', 'it is empty'],
    ["count(changedFiles('docs/**')) == 0", 'true', 'matches none of 8'],
  ])('%s is %s', async (condition, ...expected) => {
    expect(await judge(repo, condition, onPull())).toMatchObject(verdict(...expected))
  })

  it.each([
    ["'**/*.js'", 'lib/old.js src/copy.js src/gone.js src/new.js'],
    ["'**/*.js', status='added, modified, renamed'", 'src/copy.js src/new.js'],
    ["status='added'", 'db/x.sql src/copy.js'],
    ["status='modified'", 'README.md packages/ui/src/deep/a.jsx run.sh'],
  ])('changedFiles(%s)', (call, expected) =>
    withGitHub(repo, async ({ evaluate }) => {
      expect(await listed(evaluate, `changedFiles(${call})`, onPull())).toEqual(expected.split(' '))
    }),
  )

  it('gives no list of only some of the files', async () => {
    const comparisons = { [`${BASE}...${HEAD}`]: { files: times(301, (n) => file(`bulk/${n}`)) } }
    expect(await judge({ comparisons }, 'count(changedFiles()) > 0', push(BASE))).toMatchObject(
      verdict('error', 'fetch-depth: 0'),
    )
  })

  it('gives the statuses that a forced push leaves', () => {
    const comparisons = {
      [`${HEAD}...${BASE}`]: {
        files: [
          file('dropped', 'added'),
          file('back', 'removed'),
          file('both', 'added'),
          file('neither', 'removed'),
        ],
      },
      [`${BASE}...${HEAD}`]: {
        behind_by: 1,
        files: [file('new', 'added'), file('both', 'added'), file('neither', 'removed')],
      },
    }
    return withGitHub({ comparisons }, async ({ evaluate }) => {
      const lists = ['added', 'modified', 'deleted'].map((each) =>
        listed(evaluate, `changedFiles(status='${each}')`, push(BASE)),
      )
      expect(await Promise.all(lists)).toEqual([['back', 'new'], ['both'], ['dropped']])
    })
  })
})

describe.concurrent('a base that holds the commit', () => {
  const same = { status: 'identical', merge_base_commit: { sha: HEAD } }
  const some = { files: [file('src/a.js')] }
  const repo = {
    refs: { v2: HEAD, v1: OTHER },
    releases: [release('v2'), release('v1')],
    comparisons: {
      [`main...${HEAD}`]: same,
      [`v2...${HEAD}`]: same,
      [`v1...${HEAD}`]: some,
      [`${BASE}...${HEAD}`]: some,
    },
  }
  const tag = push('0'.repeat(40), HEAD, 'refs/tags/v2')
  it.each([
    ...['main', 'origin/main', 'refs/heads/main'].map((base) => [
      `changed('src/**', base='${base}')`,
      push(BASE),
      'true',
      'in the push',
    ]),
    ["changed('src/**', base='main')", tag, 'false', 'matches none', 'already holds this commit'],
    ["changed('src/**', base=github.sha)", push(BASE), 'false', 'matches none', 'already holds this commit'],
    ["changed('src/**', base=latestRelease())", tag, 'false', 'matches none', 'base=previousRelease()'],
    ["changed('src/**', base=latestRelease())", { ...tag, strict: true }, 'error', 'base=previousRelease()'],
    ["changed('src/**', base=previousRelease())", tag, 'true', "since 'v1'"],
  ])('%s, case %#', async (condition, options, ...expected) => {
    expect(await judge(repo, condition, options)).toMatchObject(verdict(...expected))
  })
})

describeWith(['git'], 'changed, against git and picomatch', () => {
  it('asks git for a diff that is too large for GitHub', async () => {
    const { cwd, commit } = gitRepository()
    const [base, head] = [commit(), commit({ 'src/a.js': '' })]
    const fields = { base: { sha: base }, head: { sha: head } }
    const repo = {
      pulls: [pull({ files: 'too large' })],
      comparisons: { [`${base}...${head}`]: { files: 'too large' } },
    }
    for (const options of [push(base, head), onPull(fields, head)]) {
      expect(await judge(repo, "changed('src/**')", { ...options, cwd })).toMatchObject(verdict('true'))
      expect(await judge(repo, "not changed('src/**')", options)).toMatchObject(verdict('error', '422'))
    }
  })

  const STATUSES = { A: 'added', M: 'modified', D: 'deleted', R: 'renamed' }
  const joined = (folders, files) =>
    fc
      .tuple(fc.array(fc.constantFrom(...folders), { maxLength: 2 }), fc.constantFrom(...files))
      .map(([start, last]) => [...start, last].join('/'))
  const filePath = joined(
    ['src', 'lib', '.ci', 'é ü'],
    ['a.js', 'b.ts', 'c.test.js', '.env', 'x.sql', 'v1.md'],
  )
  const glob = joined(
    ['src', '*', '**', '**', '{src,lib}', '@(lib|.ci)', '[a-l]ib'],
    ['**', '*', '*.js', '*.{js,ts}', '*.@(sql|md)', '?.ts', '[ab].*', 'v[0-9].md', '*.+(js|sql)', '.env'],
  )
  const edits = fc.array(fc.tuple(fc.constantFrom('write', 'write', 'delete', 'move'), filePath, fc.nat()), {
    minLength: 2,
    maxLength: 8,
  })
  const question = fc.tuple(glob, fc.option(glob), fc.subarray(Object.keys(STATUSES), { minLength: 1 }))

  it('finds the same files in random commits, through the API and through the checkout', () => {
    const { cwd, git, commit } = gitRepository()
    const present = new Set()
    let [head, writes, found] = [commit(), 0, 0]
    function edit([action, name, pick]) {
      const [old, target] = [[...present][pick % present.size], path.join(cwd, name)]
      fs.mkdirSync(path.dirname(target), { recursive: true })
      if (action === 'write' || !old) fs.writeFileSync(target, `text ${writes++}\n`)
      else if (action === 'move') fs.renameSync(path.join(cwd, old), target)
      else fs.rmSync(path.join(cwd, old))
      if (action !== 'write' && old) present.delete(old)
      if (action !== 'delete' || !old) present.add(name)
    }
    const repo = {}
    return withGitHub(repo, async ({ evaluate }) => {
      const property = fc.asyncProperty(
        edits,
        fc.array(question, { minLength: 4, maxLength: 4 }),
        async (edits, questions) => {
          edits.forEach(edit)
          const before = head
          head = commit()
          const diff = git(
            '-c',
            'core.quotePath=false',
            'diff',
            '--name-status',
            '--find-renames',
            before,
            head,
          )
          const changes = diff
            .split('\n')
            .filter(Boolean)
            .map((line) => line.split('\t'))
            .map(([[letter], ...names]) => ({ letter, names }))
          const files = changes.map(({ letter, names }) =>
            file(names.at(-1), STATUSES[letter].replace('deleted', 'removed'), names.at(-2)),
          )
          const [entries, expected] = [[], {}]
          questions.forEach(([include, exclude, letters], index) => {
            const matches = picomatch(include, { dot: true, ignore: exclude ?? undefined })
            const taken = changes.filter(({ letter }) => letters.includes(letter))
            const kept = taken
              .flatMap(({ names }) => (letters.includes('D') ? names : names.at(-1)))
              .filter((name) => matches(name))
            const call = `('${include}', ${exclude ? `'!${exclude}', ` : ''}status='${letters.map((each) => STATUSES[each])}')`
            entries.push(`any${index} = changed${call}`, `all${index} = changedFiles${call}`)
            expected[`any${index}`] = String(taken.some(({ names }) => names.some((name) => matches(name))))
            expected[`all${index}`] = JSON.stringify(kept.sort())
            found += kept.length
          })
          for (const listing of [files, 'too large']) {
            repo.comparisons = { [`${before}...${head}`]: { files: listing } }
            expect((await evaluate(entries.join('\n'), { ...push(before, head), cwd })).values).toEqual(
              expected,
            )
          }
        },
      )
      await fc.assert(property, { seed: 12, numRuns: 20, endOnFailure: true })
      expect(found).toBeGreaterThan(10)
    })
  }, 300_000)
})
