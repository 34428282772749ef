import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { runAction, startAction } from '../support/run.js'
import { scratch, writeFiles } from '../support/scratch.js'

const CHUNK = 64 * 1024
const cwd = scratch({
  'dist/app.js': 'run()\n',
  'dist/empty.js': '',
  'dist/notes.txt': 'TODO: tidy\n',
  'logs/1.log': 'started\n',
  'logs/0.log': 'done\n',
  'data.json': '{"items": [1, 2, 3], "name": "x"}',
  'pom.xml': '<project><module>a</module><module>b</module></project>',
  MANIFEST: '\ufeffdist/app.js\r\ndist/gone.js\r\n',
  'utf16.log': Buffer.from('\ufeffan ERROR here\r\n', 'utf16le'),
  'accent.txt': 'é',
  'across.txt': `${'x'.repeat(CHUNK - 1)}Été`,
  'lf.txt': `${'x'.repeat(CHUNK - 1)}\nend`,
  'crlf.txt': `${'x'.repeat(CHUNK - 1)}\r\nend\r\n`,
  'many.txt': '\n'.repeat(2_000_001),
})
fs.utimesSync(path.join(cwd, 'logs/1.log'), 1e9, 1e9)

describe('collections in expressions', () => {
  it.each([
    ["count(fileset('dist')) == 3", 'true', 'dist/app.js, dist/empty.js, dist/notes.txt'],
    ["count(json('data.json').items) == 3", 'true'],
    ["count(json('data.json').absent) == 0", 'true'],
    ["count(xml('pom.xml').project.module) == 2", 'true'],
    ["count('dist/*.js') == 2", 'error', "for files, write count(glob('pattern'))"],
    ["count(json('data.json')) == 2", 'error', 'needs a collection or a list, but got an object'],
    ['count() == 0', 'error', 'needs one collection or one list'],
    ["count(fileset('absent')) == 0", 'error', 'absent does not exist'],
    [
      "resourcecount(fileset('logs'), 3, 'ge')",
      'false',
      'found 2 resources: logs/0.log, logs/1.log; wanted at least 3',
    ],
    ["count(restrict(fileset('dist'), name('*.js') and not size(0))) == 1", 'true', 'dist/app.js'],
    ["count(restrict(fileset('dist'), contains('TODO') or size(0), readable())) == 2", 'true'],
    [
      "count(restrict(fileset('logs'), compare(date(), control(file('MANIFEST')), when='less'))) >= 1",
      'true',
    ],
    [
      "count(restrict(resourcelist(file('MANIFEST')), not exists())) == 0",
      'false',
      '1 resource: dist/gone.js',
    ],
    ["read(last(sort(fileset('logs'), date()))) == 'done'", 'true'],
    ["read(first(sort(fileset('dist'), reverse(size())))) == 'TODO: tidy'", 'true'],
    ["read(concat(header('['), tokens(string('a,b'), stringtokenizer(',')), footer(']'))) == '[ab]'", 'true'],
    ["read(string('é', encoding='UTF-16')) == 'é'", 'true'],
    ["read(string('あ', encoding='Shift_JIS')) == 'あ'", 'error', "cannot be encoded as 'Shift_JIS'"],
    ["count(tokens(file('many.txt'))) > 0", 'error', 'than the limit of 2000000'],
    [
      "count(mappedresources(fileset('dist'), globmapper('*.js', '*'), enablemultiplemappings=true)) == 2",
      'true',
    ],
    ["resourceexists(propertyresource('unset'))", 'false', 'the property unset does not exist'],
    ["resourcecontains('dist/app.js', 'run')", 'true', "dist/app.js contains 'run'"],
    ["resourcecontains(file('dist/app.js'), 'walk')", 'false', "dist/app.js does not contain 'walk'"],
    ["resourcecontains(substring='done', concat(fileset('logs')))", 'true'],
    ["resourcecontains('run', resource='dist/app.js')", 'true'],
    ["resourcecontains('dist/app.js')", 'error', 'needs substring'],
    ["resourcecontains(fileset('logs'), 'x')", 'error', 'exactly one resource, but found 2'],
    ["resourcecontains('absent', 'x')", 'false', 'absent does not exist'],
    ["resourcecontains('utf16.log', 'ERROR')", 'true'],
    ["resourcecontains('across.txt', 'xété', casesensitive=false)", 'true'],
    ["resourcesmatch(file('lf.txt'), file('crlf.txt'), astext=true)", 'true', 'have the same lines'],
    ["resourcesmatch(fileset('logs'))", 'false', 'logs/0.log and logs/1.log differ in size: 5 and 8'],
    ["resourcesmatch(string('é'), file('accent.txt'))", 'false', 'counts characters, so set astext'],
    ["resourcesmatch(file('a'), file('b'))", 'true', 'a, b are all missing'],
    ['<concat destfile="out.txt">x</concat><istrue value="on"/>', 'error', 'this would write a file'],
  ])('%s is %s', async (condition, result, reason = '') => {
    const step = await runAction(condition, { cwd })
    expect(step).toMatchObject({ result, reason: expect.stringContaining(reason) })
  })

  it('keeps the content of tokens out of the explanation', async () => {
    const step = await runAction("count(tokens(file('dist/notes.txt'))) == 0", { cwd })
    expect(step.reason).toContain('token 1')
    expect(step.everything).not.toContain('tidy')
  })

  it('makes an output of the resourcecount statement', async () => {
    const step = await runAction('<resourcecount property="n"><fileset dir="logs"/></resourcecount>', { cwd })
    expect(step.outputs).toMatchObject({ result: 'true', n: '2' })
  })

  it('passes over a concat that writes in a target that does not run', async () => {
    const target = '<target name="pack"><concat destfile="out.txt">x</concat></target>'
    const step = await runAction(`<project>${target}<fail if="unset"/></project>`, { cwd })
    expect(step.result).toBe('true')
  })
})

describe('waiting for resources', () => {
  it.each([
    "resourcecontains('out/log', 'ready')",
    "count(tokens(file('out/log'))) == 1",
    '<fileset id="f" dir="out"/><resourcecount refid="f" count="1"/>',
  ])('%s', async (condition) => {
    const folder = scratch()
    const step = startAction({ condition, wait: '50s' }, { cwd: folder })
    await step.logged(/waiting/i)
    writeFiles(folder, { 'out/log': 'ready\n' })
    expect((await step.done).result).toBe('true')
  })

  it('stops at once where nothing can change', async () => {
    const step = await runAction({ condition: "resourcecontains(string('a'), 'b')", wait: '50s' })
    expect(step.outputs).toMatchObject({ result: 'false', attempts: '1' })
  })
})
