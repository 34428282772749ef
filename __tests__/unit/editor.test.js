import { describe, expect, it } from 'vitest'
import { TextDocument } from 'vscode-languageserver-textdocument'
import { check } from '../../src/index.ts'
import { edit, WORKFLOW, workflowWith } from '../support/editor.js'
import { scratch } from '../support/scratch.js'

const inWorkflow = (text) => edit(text, { name: WORKFLOW })
const inGate = (condition, options) => inWorkflow(workflowWith(condition, options))
const step = (lines) => workflowWith('x').replace(/condition: \|\n.*\n/, `${lines}\n`)
const words = (text) => text.split(' ').filter(Boolean)

describe('completion', () => {
  // The source, names that must be offered, and names that must not.
  const CASES = [
    ['‸', 'exists changed json github env not true', 'fileset property hashFiles and'],
    ['exi‸', 'exists', ''],
    ["exists('a') and not (os('unix') or ch‸", 'changed checks', ''],
    ["exists('a') ‸", 'and or in else', 'exists'],
    ["(exists('a') ‸", 'and', 'else'],
    ["http('http://x', ‸", 'status contains header env', 'url'],
    ["http('http://x', status='200', re‸)", 'readTimeout', 'status'],
    ["http('http://x', contains=‸", 'read env', 'status'],
    ["resourcecount(fileset(dir='.', ‸", 'includes filename', 'dir'],
    ['resourcecount(‸', 'fileset when', ''],
    ["v = semver('1.2.3')\nok: ‸", 'v', 'ok'],
    ["ok: v.‸\nv = semver('1.2.3')", 'major prerelease', 'exists'],
    ["a: true\nb: ‸\nc: exists('", 'a c', 'b'],
    ["a: true\nb: exists('x') and\n  ‸", 'a', ''],
    ['now().‸', 'weekday hour date', ''],
    ['now().date.we‸ == 1', 'weekday', ''],
    ['commits().‸', '* length', 'subject'],
    ['commits()[0].‸', 'subject email', ''],
    ['commits().*.‸', 'subject', 'length'],
    ['all(commits(), c => c.‸', 'subject author', ''],
    ['all(commits(), (c) => ‸', 'c', ''],
    ['all(commits(), c => any(reviews(), r => r.‸', 'state current', 'subject'],
    ['all(commits(), c => any(reviews(), r => c.‸', 'subject', 'state'],
    ['all(commits(), c => true) and ‸', '', 'c'],
    ['c = now()\nok: all(commits(), c => c.‸', 'subject', 'weekday'],
    ['unknown(1 +, semver(env.V).‸', 'major', ''],
    ["'a' == \"v${semver(env.V).‸", 'major', ''],
    ['\'a\' == "v${semver(env.V).‸}" and true', 'major', ''],
    ['github.‸', 'ref event sha', 'token'],
    ['runner.‸', 'os arch', ''],
    ['github.event.‸', 'pull_request', ''],
    ['github.event.pull_request.head.‸', 'ref sha', ''],
    ['any(github.event.pull_request.labels, l => l.‸', 'name color', ''],
    ['github.event.pull_request.labels.*.‸', 'name', ''],
    ['pr().‸', 'draft', ''],
    ["runner.os == '‸", 'Linux Windows macOS', 'exists'],
    ["runner.os != 'L‸'", 'Linux', ''],
    ['runner.os == ‸', 'Linux env', ''],
    ["now().weekday not in ['Friday', '‸", 'Saturday', ''],
    ["all(reviews(), r => r.state == '‸", 'APPROVED', ''],
    ["os('‸", 'unix windows', ''],
    ["coverage('a', 'b', of='‸", 'lines branches', ''],
    ['<‸', 'and available condition path', 'json copy'],
    ['<and><os family="unix"/><‸', 'os http', 'condition fileset'],
    ['<resourcecount count="1"><fileset dir="."><‸', 'include filename', 'os'],
    ['<project><target name="a"><‸', 'fail condition', ''],
    ['<and><not></not></‸', 'and', 'not'],
    ['<available file="a>b" ‸', 'type', 'file'],
    ['<available type="‸', 'file dir', ''],
    ['<equals arg1="${github.‸', 'ref', ''],
    ['<expression>now().‸', 'weekday', ''],
    ['<project xmlns:au="antlib:org.apache.ant.antunit"><au:‸', 'assertTrue', 'fail'],
    ['a: true\nb: <not><‸', 'os', ''],
  ]
  it.each(CASES)('in %j', async (source, wanted, unwanted) => {
    for (const editor of [
      edit(source),
      inGate(source),
      inWorkflow(workflowWith(source).replaceAll('\n', '\r\n')),
    ]) {
      const labels = await editor.labels()
      expect(labels).toEqual(expect.arrayContaining(words(wanted)))
      expect(labels.filter((label) => words(unwanted).includes(label))).toEqual([])
    }
  })

  it.each([
    "exists('‸",
    "exists('a.‸')",
    'true # see github.‸',
    'a: true\n‸',
    'a: true\nna‸',
    'na‸me: true',
    "json('a.json').‸",
    '<and><!-- <‸',
    '<and> ‸',
    '<os family="unix"‸',
  ])('offers nothing in %j', async (source) => {
    expect(await edit(source).labels()).toEqual([])
    expect(await inGate(source).labels()).toEqual([])
  })

  it('offers only functions and fields that the checker knows', async () => {
    const unknown = async (source) =>
      (await check(source)).filter(({ code }) => /^unknown-|^event-field/.test(code))
    const functions = (await edit('‸').items()).filter(({ detail }) => detail?.includes('→'))
    expect(functions.length).toBeGreaterThan(90)
    for (const { label } of functions) expect(await unknown(`${label}()`)).toEqual([])
    for (const owner of [
      'github',
      'runner',
      'github.event',
      'pr()',
      'now()',
      "response('http://x')",
      'commits()[0]',
    ])
      for (const label of await edit(`${owner}.‸`).labels())
        expect(await unknown(`x = ${owner}.${label}`)).toEqual([])
  })

  it("puts the source's own names first, then everyday functions", async () => {
    const items = await edit('zone = 1\nok: ‸').items()
    const order = items.toSorted((a, b) => (a.sortText < b.sortText ? -1 : 1)).map(({ label }) => label)
    expect(order[0]).toBe('zone')
    const fields = await edit('github.event.pull_request.d‸').labels()
    expect(fields.indexOf('draft')).toBeLessThan(fields.indexOf('diff_url'))
    expect(order.indexOf('versionOf')).toBeLessThan(order.indexOf('antversion'))
  })

  it("offers the fields of the workflow's own events", async () => {
    const onPush = await inGate('github.event.‸', { on: 'push' }).labels()
    expect(onPush).toContain('head_commit')
    expect(onPush).not.toContain('pull_request')
    expect(await inGate('pr().‸', { on: 'push' }).labels()).toContain('draft')
    expect(await inGate('github.event.‸', { on: 'workflow_call' }).labels()).toContain('pull_request')
    const on = '{ workflow_dispatch: { inputs: { target: {} } } }'
    expect(await inGate('github.event.inputs.‸', { on }).labels()).toEqual(['target'])
  })

  it("offers the step's env and properties", async () => {
    const after = '          properties: stage=prod\n        env: { TARGET: x }\nenv: { REGION: eu }\n'
    expect(await inGate('env.‸', { after }).labels()).toEqual(['REGION', 'TARGET'])
    expect(await inGate('‸', { after }).labels()).toContain('stage')
  })

  it('gives a gate file the context of the step that names it', async () => {
    const files = { [WORKFLOW]: step('file: a.gate\n        env: { TARGET: x }'), 'a.gate': '' }
    const editor = edit('env.TAR‸GET', { root: scratch(files) })
    expect(await editor.labels()).toEqual(['TARGET'])
    expect((await editor.definition()).uri).toMatch(/ci\.yml$/)
  })

  it.each([
    ["      - if: steps.is.outputs.‸\n        run: 'true'\n"],
    ['      - if: always() && steps.IS.outputs.d‸\n'],
    ['      - run: echo ${{ steps.is.outputs.‸ }}\n'],
    ['      - run: "echo ${{ steps.is.outputs.‸\n'],
    ['    outputs:\n      docs: ${{ steps.is.outputs.‸\n'],
  ])("offers a gate's outputs in %j", async (after) => {
    const labels = await inGate("version = 1\ndocs: changed('docs/**')", { after }).labels()
    expect(labels.slice(0, 2)).toEqual(['docs', 'version'])
    expect(labels).toContain('result')
  })

  it.each([
    'condition: ‸',
    'condition: exi‸',
    'condition: "exi‸',
    "condition: 'exi‸",
    'condition: >-\n            true and\n            ‸',
    'condition: true\n          abort-if: ‸',
    'condition: |\n            ‸\n          wai',
    'wai\n          condition: |\n            ‸',
    'condition: |\n            ‸\n      - run: "unclosed\n      - [',
  ])('reads the YAML %j', async (lines) => {
    expect(await inWorkflow(step(lines)).labels()).toContain('exists')
  })

  it('works in a composite action', async () => {
    const action = (output, condition) =>
      `outputs:\n  ok:\n    value: ${output}\nruns:\n  using: composite\n  steps:\n    - uses: a/antgate@v1\n      id: is\n      with:\n        condition: ${condition}\n`
    const name = 'action.yml'
    expect(await edit(action('x', 'runner.‸'), { name }).labels()).toContain('os')
    expect(await edit(action('${{ steps.is.outputs.‸ }}', 'true'), { name }).labels()).toContain('result')
  })

  it.each([
    ['exi‸', 'exists', 'exists($0)'],
    ["exi‸('a')", 'exists', "exists('a')"],
    ["http('u', sta‸)", 'status', "http('u', status=)"],
    ['runner.os == Li‸', 'Linux', "runner.os == 'Linux'"],
    ["'😀' == runner.o‸", 'os', "'😀' == runner.os"],
    ['<os fam‸/>', 'family', '<os family="$0"/>'],
  ])('in %j, accepting %s', async (source, label, wanted) => {
    expect(await edit(source).accept(label)).toBe(wanted)
  })

  it('writes a completion as the YAML and the editor need it', async () => {
    expect(await inWorkflow(step("condition: 'runner.os == ‸'")).accept('Linux')).toContain("== ''Linux'''\n")
    expect(await edit('exi‸', { hasSnippets: false }).accept('exists')).toBe('exists')
  })

  it('opens no list after a closing quote or a comparison', async () => {
    expect(await edit("os('unix'‸").labels({ triggerCharacter: "'" })).toEqual([])
    expect(await edit('1 <‸').labels({ triggerCharacter: '<' })).toEqual([])
    expect(await edit("os('‸").labels({ triggerCharacter: "'" })).toContain('unix')
  })
})

describe('hover', () => {
  it.each([
    ["ex‸ists('a')", /exists\(.*→ truth/],
    ['‸CHECKS()', /Needs .*checks: read/],
    ["http('u', sta‸tus='200')", /status: statuses[^]*The statuses that pass/],
    ['runner.o‸s', /`Linux`, `Windows`, `macOS`/],
    ['now().ho‸ur > 9', /hour: number/],
    ["size = semver('1.0.0')\nok: si‸ze.major == size('a')", /^```antgate\nsize: version[^]*size = semver/],
    ["size = 1\nok: size == si‸ze('a')", /^```antgate\nsize\(/],
    ["ver‸sion = semver('1.0.0')", /version: version/],
    ['all(commits(), c => ‸c.subject)', /c: commit/],
    ['<and><o‸s family="unix"/></and>', /<os>[^]*operating system/],
    ['<os fam‸ily="unix"/>', /family: text/],
  ])('on %j', async (source, wanted) => {
    expect(await edit(source).hover()).toMatch(wanted)
    expect(await inGate(source).hover()).toMatch(wanted)
  })

  it.each(["exists('exi‸sts')", 'true # exi‸sts()', 'nos‸uch()', 'true a‸nd true'])(
    'is silent on %j',
    async (source) => {
      expect(await edit(source).hover()).toBeUndefined()
    },
  )

  it("keeps a user's text inside its code block", async () => {
    expect(await edit("a = '```![x](y)'\nb: ‸a").hover()).toContain("````antgate\na = '```![x](y)'\n````")
  })
})

describe('signature help', () => {
  it.each([
    ['satisfies(‸', 'version: version'],
    ["satisfies('1,2', ‸", 'range: range'],
    ["satisfies(version='1', '‸", 'range: range'],
    ["satisfies(trim('1'), ['a', ‸", 'range: range'],
    ["changed('a', 'b', ‸", 'patterns…: list'],
    ["http('u', status=‸", 'status=statuses'],
    ["http('u', ‸", '…'],
    ['all(commits(), c => ‸', 'x => truth'],
    ['all(commits(), ‸', 'x => truth'],
  ])('in %j marks %s', (source, wanted) => {
    const { signatures, activeParameter } = inGate(source).signature()
    const [{ label, parameters }] = signatures
    expect(label.slice(...parameters[activeParameter].label)).toBe(wanted)
  })

  it.each(["exists('a') ‸", 'nosuch(‸', '(‸', '<os ‸'])('is silent in %j', (source) => {
    expect(inGate(source).signature()).toBeUndefined()
  })
})

describe('go to definition', () => {
  // « and » stand around the definition.
  it.each([
    workflowWith('ok: ver‸sion == 1\n«version» = 1'),
    workflowWith('«db»!: true\napi: ‸db and true'),
    workflowWith('«v» = 1\nok: \'a\' == "v${v‸}"'),
    workflowWith('«v» = 1\nok: <equals arg1="${v‸}" arg2="1"/>'),
    workflowWith('c = 1\nok: all(commits(), «c» => c‸.subject)'),
    workflowWith('«docs»: true', { after: "      - if: steps.is.outputs.do‸cs == 'true'\n" }),
    workflowWith('env.TAR‸GET', { after: '        env:\n          «TARGET»: x\n' }),
    step('condition: "ok: v‸ == \\"a\\"\\n«v» = 1"'),
  ])('%#', async (text) => {
    const { range } = await inWorkflow(text.replace(/[«»]/g, '')).definition()
    const { document } = inWorkflow(text.replace(/[«»]/g, ''))
    const plain = text.replace('‸', '')
    expect([range.start, range.end].map((each) => document.offsetAt(each))).toEqual([
      plain.indexOf('«'),
      plain.indexOf('»') - 1,
    ])
  })

  it('has none for a function', async () => {
    expect(await edit("exi‸sts('a')").definition()).toBeUndefined()
  })
})

describe('problems', () => {
  const fixed = async (editor) => {
    const [{ edit: change }, ...others] = await editor.fixes()
    expect(others).toEqual([])
    return TextDocument.applyEdits(editor.document, change.changes[editor.document.uri])
  }

  it.each([
    [workflowWith("'😀' != '' and exi‸ts('a')"), "'😀' != '' and exists('a')"],
    [workflowWith("exits('a') and runner.os == 'li‸nux'"), "exits('a') and runner.os == 'Linux'"],
    [workflowWith("‸true and runner.os == 'linux'").replaceAll('\n', '\r\n'), "runner.os == 'Linux'\r\n"],
    [step("condition: 'runner.os == ''li‸nux'''"), "condition: 'runner.os == ''Linux'''"],
    [step('condition: true\n          time‸out: 5s'), '  wait: 5s'],
  ])('are fixed in place, %#', async (text, wanted) => {
    expect(await fixed(inWorkflow(text))).toContain(wanted)
  })

  it('have no fix on another line, or where another kind of action is asked for', async () => {
    expect(await edit("a: ‸true\nb: exits('a')").fixes()).toEqual([])
    expect(await edit("ex‸its('a')").fixes({ only: ['refactor'] })).toEqual([])
  })

  it('of a gate file come from the step that names it, and from the unsaved text', async () => {
    const root = scratch({
      [WORKFLOW]: step('file: a.gate\n        env: { TARGET: x }'),
      'a.gate': 'nosuch()',
    })
    expect(await edit("env.TARGTE == 'a'", { root }).problems()).toMatchObject([{ code: 'unset-variable' }])
    expect(await edit(step('file: a.gate'), { root, name: WORKFLOW }).problems()).toEqual([])
  })

  it('of a gate file are found even if the step that names it is broken', async () => {
    const root = scratch({ [WORKFLOW]: step('file: a.gate\n          condition: true'), 'a.gate': '' })
    expect(await edit('nosuch()', { root }).problems()).toMatchObject([{ code: 'unknown-function' }])
  })

  it('include broken YAML only inside a gate', async () => {
    expect(await inWorkflow(step('condition: a: true')).problems()).toMatchObject([{ code: 'yaml' }])
    expect(await inGate('true', { after: '      - run: a: b\n' }).problems()).toEqual([])
  })
})

describe('outside gates', () => {
  it.each([
    [WORKFLOW, workflowWith('exi‸ts(').replace('antgate', 'other')],
    [WORKFLOW, workflowWith('true').replace('ubuntu-latest', 'exi‸sts(')],
    [WORKFLOW, step('condition: true\n          start: exi‸sts(')],
    [WORKFLOW, step('condi‸tion: true')],
    [WORKFLOW, step('condition: ${{ exi‸sts }}')],
    [WORKFLOW, workflowWith('true', { after: '      - id: other\n      - if: steps.other.outputs.‸\n' })],
    [WORKFLOW, workflowWith('true', { after: '      - run: echo steps.is.outputs.‸\n' })],
    [WORKFLOW, workflowWith('true', { after: '  next:\n    steps:\n      - if: steps.is.outputs.‸\n' })],
    [WORKFLOW, 'jobs: [‸\n  uses: : :'],
    ['compose.yml', 'services:\n  db:\n    condition: exi‸sts(\n'],
    ['notes.txt', 'exi‸sts('],
  ])('the server is silent, %#', async (name, text) => {
    const editor = edit(text, { name })
    expect([await editor.problems(), await editor.items(), await editor.fixes()]).toEqual([[], [], []])
    expect([await editor.hover(), await editor.definition(), editor.signature()]).toEqual([
      undefined,
      undefined,
      undefined,
    ])
  })
})
