import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { runAction, startAction } from '../support/run.js'
import { scratch, writeFiles } from '../support/scratch.js'

const cwd = scratch({
  'src/app.ts': 'const a = 1 // TODO\n',
  'src/lib/util.ts': '',
  'src/lib/two words.md': '# Title\n',
  'src/.gitignore': 'dist\n',
  '.git/refs/main': '',
  'dist/app.js': 'const a = 1\n',
  'empty/': '',
  'links/': '',
  'patterns.json': '["lib/two words.md"]',
})
fs.symlinkSync('nowhere', path.join(cwd, 'links/broken'))
fs.symlinkSync('.', path.join(cwd, 'links/again'))
fs.chmodSync(path.join(cwd, 'dist/app.js'), 0o755)
fs.utimesSync(path.join(cwd, 'dist/app.js'), 1e9, 1e9)

const answers = (rows, options = { cwd }) =>
  test.concurrent.each(rows)('%s is %s', async (source, result, reason = '') => {
    const step = await runAction(source, options)
    expect({ result: step.result, reason: step.reason }).toEqual({
      result,
      reason: expect.stringContaining(reason),
    })
  })

describe('exists', () => {
  answers([
    ["exists('src/app.ts')", 'true', 'src/app.ts is a file'],
    ["exists('empty/')", 'true', 'empty is a folder'],
    ["exists('src/app.ts/')", 'false', 'is a file, wanted a folder'],
    ["exists('src/none.ts')", 'false', 'src/none.ts is not there'],
    ["exists('src/lib/two words.md')", 'true'],
    ["exists('**/ut?l.ts')", 'true', "'**/ut?l.ts' matches src/lib/util.ts"],
    ["exists('src\\*\\two w*')", 'true'],
    ["exists('*.ts')", 'false', "'*.ts' matches nothing"],
    ["exists('src/*/')", 'true', 'matches src/lib'],
    ["exists('dist/*/')", 'false'],
    ["exists('empty/**') or exists('**/empty/**')", 'false'],
    ["exists('missing/**/*.js') or exists('src/app.ts/*')", 'false'],
    ["exists('**/.gitignore') and exists('.git/**/main')", 'true'],
    ["exists('./dist/../src/*.ts')", 'true'],
    [`exists('../${path.basename(cwd)}/d*')`, 'true'],
    [`exists('${cwd}/**/*.js')`, 'true'],
    ["exists('links/broken') or exists('links/**/b*')", 'false'],
    ["exists('links/*/*/again')", 'true'],
    ["not exists('*/../src')", 'error', 'only before its first wildcard'],
    ['exists(env.UNSET)', 'error', 'env.UNSET is not set'],
    ["exists('')", 'error', 'got an empty text'],
  ])

  test('gets through a web of links, and a pattern that invites backtracking', async () => {
    const folder = scratch({ [`${'a/'.repeat(40)}${'a'.repeat(200)}`]: '' })
    const names = Array.from({ length: 20 }, (_, index) => `package${index}`)
    for (const name of names) {
      writeFiles(folder, { [`${name}/`]: '' })
      for (const other of names) fs.symlinkSync(`../${other}`, path.join(folder, name, other))
    }
    const source = `exists('**/none') or exists('${'**/a/'.repeat(20)}${'*a'.repeat(50)}*b*')`
    expect((await runAction(source, { cwd: folder })).result).toBe('false')
  })
})

describe('file sets in expressions', () => {
  answers([
    ["count(fileset('src')) == 3", 'true'],
    ["count(fileset('src', '**/*.ts', excludes='lib/')) == 1", 'true'],
    ["count(fileset('src', includes='app.ts\nlib/*.ts')) == 2", 'true'],
    ["count(fileset('src', includes=json('patterns.json'))) == 1", 'true'],
    ["count(fileset('src', include('lib/two words.md'), patternset('*.ts'))) == 2", 'true'],
    ["count(fileset('src', contains('TODO') or not size(0, when='more'))) == 2", 'true'],
    ["count(fileset('src', present('dist', globmapper('*.ts', '*.js')))) == 1", 'true'],
    ["count(dirset('src')) == 2", 'true'],
    ["count(filelist('src', 'a b', file('c d'))) == 3", 'true'],
    [`count(files('${cwd}/src/lib/*')) == 2`, 'true'],
    ["count(multirootfileset('src,dist', 'app.*')) == 2", 'true'],
    ["count(path('a:b;a', fileset('dist'))) == 3", 'true'],
    ["count(fileset('missing')) == 0", 'error', 'the folder missing does not exist'],
    ["count(fileset('src/app.ts')) == 0", 'error', 'src/app.ts is a file, not a folder'],
    ["count(fileset(includes='*')) == 0", 'error', 'fileset needs dir or file'],
    ["count(fileset('empty', modified(update=false))) == 0", 'error', 'modified is not supported: it writes'],
    ["count(fileset('src', custom(classname='a.B'))) == 0", 'error', 'custom is not supported'],
    ["count(fileset('src', scriptselector())) == 0", 'error', 'scriptselector is not supported'],
  ])

  test('waits for a folder that is not there yet', async () => {
    const folder = scratch()
    const step = startAction(
      { condition: "count(fileset('out', '*.jar')) == 1", wait: '50s' },
      { cwd: folder },
    )
    await step.logged(/out does not exist/)
    writeFiles(folder, { 'out/app.jar': '' })
    expect((await step.done).result).toBe('true')
  })

  test('ends a scan that outlasts the wait', async () => {
    const folder = scratch()
    for (let index = 0; index < 10; index++) fs.symlinkSync('.', path.join(folder, `link${index}`))
    const step = await runAction({ condition: "count(fileset('.')) == 0", wait: '300ms' }, { cwd: folder })
    expect(step.outputs['timed-out']).toBe('true')
    expect(step.status).toBe(1)
  })
})

describe('isfileselected says what it saw', () => {
  answers([
    [
      "isfileselected('dist/app.js', size(1, units='Ki', when='more'))",
      'false',
      'dist/app.js is not selected: it has 12 bytes, wanted a size of more than 1024',
    ],
    [
      "isfileselected('dist/app.js', posixPermissions('600'))",
      'false',
      "it has the permissions 'rwxr-xr-x', wanted the permissions 'rw-------'",
    ],
    [
      "isfileselected('dist/app.js', date('2020', pattern='yyyy', when='after'))",
      'false',
      'it was modified at 2001-09-09T01:46:40.000Z',
    ],
    [`isfileselected('dist/app.js', ownedBy('${os.userInfo().username}'))`, 'true'],
    [
      "isfileselected('dist/app.js', executable() and depth(max=0))",
      'false',
      'it lies at depth 1, wanted all of (permission to run it, a depth of at most 0)',
    ],
    [
      "isfileselected('src/app.ts', present('dist'), basedir='src')",
      'false',
      'it maps to the missing dist/app.ts',
    ],
    ["isfileselected('none', readable())", 'false', 'it does not exist'],
    ["isfileselected('none', not contains('x'))", 'error', 'none does not exist'],
    ["isfileselected('src', size(1, units='KB'))", 'error', "'KB' is not one of"],
  ])
})

describe('content is searched across the chunks that it is read in', () => {
  const CHUNK = 64 * 1024
  const folder = scratch({
    split: `${'x'.repeat(CHUNK - 4)}café au lait`,
    crlf: `${'x'.repeat(CHUNK - 1)}\r\nlast\r\n`,
    utf16: Buffer.from('\ufeffone\r\ntwo', 'utf16le'),
  })
  answers(
    [
      ["isfileselected('split', contains('café au'))", 'true'],
      ["isfileselected('split', contains('CAFÉAU', casesensitive=false, ignorewhitespace=true))", 'true'],
      ["isfileselected('split', containsregexp('^x+café au lait$'))", 'true'],
      ["isfileselected('crlf', containsregexp('^$'))", 'false'],
      ["isfileselected('utf16', contains('one') and containsregexp('^two$'))", 'true'],
    ],
    { cwd: folder },
  )
})

describe('a folder that cannot be read', () => {
  // Root may read every folder, but nobody can open one by a name that is not UTF-8.
  const folder = scratch({ 'z/found.txt': '' })
  fs.mkdirSync(Buffer.concat([Buffer.from(`${folder}/a`), Buffer.of(0xff)]))
  answers(
    [
      ["not exists('**/*.log')", 'error', 'cannot be read'],
      ["count(fileset('.')) == 1", 'error', 'cannot be read'],
      ["exists('**/*.txt')", 'true'],
      ["count(fileset('.', 'z*/**')) == 1", 'true'],
      ["count(fileset('.', excludes='a*/**')) == 1", 'true'],
    ],
    { cwd: folder },
  )
})
