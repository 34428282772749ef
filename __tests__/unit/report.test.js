import { afterEach, describe, expect, it, vi } from 'vitest'
import { annotate } from '../../src/action/annotations.ts'
import { worstResult } from '../../src/engine/model/raw-report.ts'
import { excerptLines, treeLines } from '../../src/report/log.ts'
import { GateError } from '../../src/support/errors.ts'
import { channelsOf, show } from '../support/channels.js'

const annotations = vi.hoisted(() => [])
vi.mock('@actions/core', () => ({
  warning: (message, place) => annotations.push(['warning', message, place?.startLine]),
  error: (message, place) => annotations.push(['error', message, place?.startLine]),
}))
afterEach(() => vi.unstubAllEnvs())

function annotationsOf(report, moreWarnings = []) {
  annotate(report, moreWarnings, !report.passed)
  return annotations.splice(0)
}

const source = { text: 'one\ntwo\nthree', file: '/root/gate' }
const line = (number) => ({ source, offset: (number - 1) * 4 })
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))

const node = (name, result, more) => ({ name, result, reason: 'saw', at: line(1), children: [], ...more })
const check = (name, result, more) => ({
  name,
  named: true,
  advisory: false,
  at: line(1),
  result,
  reason: 'why',
  timedOut: false,
  attempts: 1,
  ...more,
})
const value = (name, more) => check(name, 'true', { isValue: true, ...more })

const draw = (checks, { values = {}, properties = {}, env = {}, further, ...more } = {}) =>
  channelsOf(async (session) => {
    await session.run('true', { env })
    return {
      result: worstResult(checks),
      checks,
      isChecklist: true,
      properties: new Map(Object.entries(properties)),
      values: new Map(Object.entries(values)),
      elapsedMs: 1,
      ...more,
    }
  }, further)

describe('a doubt', () => {
  const doubt = { message: 'odd <a>', at: line(2) }
  const unraised = { message: 'unraised', at: line(2) }
  const explanation = node('and', 'true', {
    doubts: [doubt, unraised],
    children: [node('inner', 'true', { doubts: [{ ...doubt }, unraised] }), node('other', 'true')],
  })
  const inDoubt = check('a', 'true', { doubts: [doubt], explanation })
  const warning = 'odd <a> (gate, line 2, column 1)'

  it('is marked at the innermost condition, and has its place', async () => {
    const { log, report, everything } = await draw([inDoubt])
    expect(log).toBe('✓ a\n  ✓ and saw\n    ✓ inner saw\n      ? odd <a>\n    ✓ other saw')
    expect(report.checks[0].doubts).toEqual([
      { message: 'odd <a>', location: { file: 'gate', line: 2, column: 1 } },
    ])
    expect(everything).not.toContain('unraised')
  })

  it('stands under its check where no condition has it', async () => {
    const elsewhere = node('x', 'true', { doubts: [{ ...doubt, at: line(3) }] })
    const { log } = await draw([{ ...inDoubt, explanation: elsewhere }])
    expect(log).toBe('✓ a\n  ✓ x saw\n  ? odd <a>')
  })

  it('is warned of once, at its place', async () => {
    const { logged, summary } = await draw([
      inDoubt,
      { ...inDoubt, name: 'b' },
      check('c', 'false', { advisory: true }),
    ])
    expect(logged.warnings).toEqual([warning])
    expect(annotationsOf(logged, ['cut'])).toEqual([
      ['warning', 'cut', undefined],
      ['warning', warning, 2],
      ['warning', 'c: why', 1],
    ])
    expect(summary).toContain('### ✅ Passed, with 1 warning and 1 doubt\n')
    expect(summary).toContain('<td>why<br>❓ odd &lt;a> (gate, line 2, column 1)</td>')
  })

  it('comes before other warnings', async () => {
    const { report } = await show("'${v}' != ''", { properties: { v: '1' }, stableFor: 1 })
    expect(report.warnings).toEqual([
      expect.stringMatching(/double quotes.* \(line 1, column 1\)$/),
      expect.stringContaining('stable-for'),
    ])
  })

  it('is an error under strict, and no warning besides', async () => {
    const { log, logged, summary } = await show("'${v}' != ''", { properties: { v: '1' }, strict: true })
    expect(log).toMatch(
      /^! condition {2}in doubt, which strict makes an error\n {2}✓ .*\n {4}\? .*double quotes/,
    )
    expect(annotationsOf(logged)).toEqual([['error', expect.stringContaining('double quotes'), undefined]])
    expect(summary.match(/double quotes/g)).toHaveLength(1)
    expect(summary).toContain('<i>in doubt, which strict makes an error</i>')
    expect(summary).toContain('<p>At line 1, column 1:</p>')
  })
})

describe('a value', () => {
  it('is an output and no check', async () => {
    const { log, outputs, report, summary } = await draw(
      [value('v', { explanation: node('x', 'true') }), check('a', 'true')],
      {
        values: { v: '<b>\n2' },
      },
    )
    expect(log).toBe("= v is '<b>\\n2'\n✓ a\n  ✓ why")
    expect(outputs).toMatchObject({ v: '<b>\n2', a: 'true', passed: '["a"]', reason: '1 of 1 check passed' })
    expect(report.values).toEqual({ v: '<b>\n2' })
    expect(JSON.parse(outputs.report)).not.toHaveProperty('values')
    expect(summary).toContain("<p><b>v</b> is '&lt;b>\\n2'</p>")
    expect(summary.match(/<tr><td>/g)).toHaveLength(1)
  })

  it('passes alone', async () => {
    const { outputs, summary } = await draw([value('v'), value('w')], { values: { v: '', w: 'x' } })
    expect(outputs).toMatchObject({ reason: '2 values set, and nothing to check', passed: '[]', v: '' })
    expect(summary).not.toContain('<table>')
  })

  it('is not counted among the checks that failed', async () => {
    const { summary } = await draw([value('v'), check('a', 'false'), check('b', 'true')], {
      values: { v: '' },
    })
    expect(summary).toContain('### ❌ Failed: 1 of 2 checks\n')
  })

  it('has a row where it is in doubt', async () => {
    const doubts = [{ message: 'odd', at: line(1) }]
    const { summary, log } = await draw([value('v', { doubts })], { values: { v: 'x' } })
    expect(log).toBe("= v is 'x'\n  ? odd")
    expect(summary).toContain("<td>is 'x'<br>❓ odd")
  })

  it('that is an error says why, and is no output', async () => {
    const { outputs, log, summary } = await draw([value('v', { result: 'error' })])
    expect(outputs).toMatchObject({ result: 'error', reason: 'v: why', failed: '["v"]' })
    expect(outputs).not.toHaveProperty('v')
    expect(log).toBe('! v\n  ! why')
    expect(summary).toContain('<td>🛑</td><td><b>v</b></td><td>why</td>')
  })

  it('is whole or left out', async () => {
    const files = JSON.stringify(
      times(4000, (n) => `packages/some-package/src/components/some-component-${n}.tsx`),
    )
    const { outputs, outputWarnings, log } = await draw([value('files'), value('again'), value('small')], {
      values: { files, again: files, small: 'x' },
    })
    expect(outputs).toMatchObject({ files, small: 'x' })
    expect(outputs).not.toHaveProperty('again')
    expect(outputWarnings).toEqual(["outputs were cut to fit GitHub's limit, leaving out again"])
    expect(log).toContain(`= files is a text of ${files.length} characters`)
  })

  it('is described where it is too long to show', async () => {
    const { log } = await show(`v = split('${'item,'.repeat(50)}end', ',')`)
    expect(log).toMatch(/^= v is a list of 51 items/)
  })

  it('says what was absent', async () => {
    expect((await show('v = env.NOPE')).log).toBe("= v is '' (env.NOPE is not set)")
  })

  it('takes its room from the report', async () => {
    const checks = times(300, (n) => check(`c${n}`, 'true', { explanation: node('x'.repeat(200), 'true') }))
    expect((await draw(checks)).outputWarnings).toEqual([])
    const { outputs } = await draw([value('v'), ...checks], { values: { v: 'x'.repeat(140_000) } })
    expect(JSON.parse(outputs.report).cut).toBe('the explanations of the checks that passed')
  })
})

describe('an else message', () => {
  const message = 'Tag <it>.'

  it('leads the reason, the annotation and the row', async () => {
    const { logged, log, summary } = await draw([
      check('a', 'false'),
      check('b', 'false', { message, note: 'late', at: line(2) }),
    ])
    expect(annotationsOf(logged)).toEqual([['error', 'Tag <it>. (b: late: why); a: why', 2]])
    expect(log).toContain('✗ b  Tag <it>.  late\n')
    expect(summary).toContain('<td><b>Tag &lt;it>.</b><br>why<br><i>late</i></td>')
  })

  it('yields to an error', async () => {
    const error = new GateError('why', { at: line(3) })
    const { logged } = await draw([check('a', 'false', { message }), check('b', 'error', { error })])
    expect(annotationsOf(logged)).toEqual([
      ['error', 'gate, line 3, column 1: b: why; Tag <it>. (a: why)', 3],
    ])
  })

  it('is given for a lone expression, and for advice', async () => {
    const lone = await draw([check('condition', 'false', { named: false, message })])
    expect([lone.report.reason, lone.log]).toEqual(['Tag <it>. (why)', '✗ condition  Tag <it>.\n  ✗ why'])
    const { logged } = await draw([
      check('a', 'false', { advisory: true, message }),
      check('b', 'false', { advisory: true }),
    ])
    expect(logged.reason).toBe('0 of 2 checks passed; advisory, not met: Tag <it>. (a), b')
    expect(annotationsOf(logged)[0]).toEqual(['warning', 'Tag <it>. (a: why)', 1])
  })
})

describe('the output passed', () => {
  const further = { 'start-pid': '7' }

  it('lists the named checks that held every time', async () => {
    const checks = ['a true', 'b false', 'b true', 'c true', 'c error', 'd true', 'd true'].map((each) =>
      check(...each.split(' ')),
    )
    const { outputs } = await draw([...checks, check('e', 'true', { named: false })], { further })
    expect(outputs).toMatchObject({ passed: '["a","d"]', b: 'false', c: 'error', 'start-pid': '7' })
    expect(outputs).not.toHaveProperty('e')
  })

  it.each([
    ['checks', [check('Passed', 'true'), check('START-PID', 'true')], {}],
    ['values', [value('Passed'), value('START-PID')], { values: { Passed: 'true', 'START-PID': 'true' } }],
    ['properties', [check('a', 'true')], { properties: { Passed: 'true', 'START-PID': 'true' } }],
  ])('and further ones give way to %s', async (_, checks, more) => {
    const { outputs, outputWarnings } = await draw(checks, { ...more, further })
    expect(Object.entries(outputs).filter(([name]) => /passed|start/i.test(name))).toEqual([
      ['Passed', 'true'],
      ['START-PID', 'true'],
    ])
    expect(outputWarnings).toEqual([])
  })

  it('does not stand in for a property that was left unset', async () => {
    const { outputs } = await show('<condition property="passed"><or/></condition>')
    expect(outputs).not.toHaveProperty('passed')
  })

  it('is left out where it is too long, and failed is cut', async () => {
    const named = (result) => times(150, (n) => check(`${result}${n}`.padEnd(197, '_'), result))
    const { outputs, outputWarnings } = await draw([...named('true'), ...named('false')])
    expect(outputs).not.toHaveProperty('passed')
    expect(outputWarnings).toEqual([
      "outputs were cut to fit GitHub's limit, leaving out passed",
      'the failed output was cut to its first 100 names',
    ])
  })
})

describe('the other outputs', () => {
  it('keep a property from taking the name of a check or a fixed output', async () => {
    const { outputs, outputWarnings } = await draw([check('a', 'true')], {
      properties: { A: '1', Reason: '2', 'b=': '3', p: '4' },
    })
    expect(Object.keys(outputs).slice(8)).toEqual(['passed', 'p', 'a'])
    expect(outputs.properties).toBe('{"A":"1","Reason":"2","b=":"3","p":"4"}')
    expect(outputWarnings.map((text) => text.split(' ')[2])).toEqual(['A', 'Reason', 'b='])
  })

  it.each([
    [100, 'why', 'the explanations of all checks', 101],
    [100, 'y'.repeat(2500), 'all but the first checks that did not pass', 37],
  ])('keep the report within its limit', async (count, reason, cut, kept) => {
    const explanation = node('x'.repeat(2500), 'false')
    const checks = times(count, (n) => check(`c${n}`, 'false', { reason, explanation }))
    const { outputs, outputWarnings } = await draw([check('ok', 'true'), ...checks])
    expect(JSON.parse(outputs.report).checks).toHaveLength(kept)
    expect(outputWarnings).toEqual([`the report output was cut to fit GitHub's limit, leaving out ${cut}`])
  })
})

describe('evidence', () => {
  const text = (title, content = title, keep = 'end') => ({ title, text: content, keep })
  const failing = (...evidence) => check('a', 'false', { explanation: node('x', 'false', { evidence }) })
  const linesOf = async (content, keep, env) =>
    (await draw([failing(text('t', content, keep))], { env })).logged.checks[0].evidence[0].lines
  const numbered = (count) => times(count, (n) => `line ${n}`)

  it('is inert, and folded on a runner', async () => {
    const { logged, log, summary } = await draw([
      failing(text('50%0A\n', '::error::x\r\n\n\x1b[31m##[a]\x1b[0m <b>\n')),
    ])
    const body = ['  | ::error::x', '  |', '  | ## [a] <b>']
    expect(log.split('\n').slice(2)).toEqual(['  > 50%0A\\n:', ...body])
    vi.stubEnv('GITHUB_ACTIONS', 'true')
    expect(treeLines(logged.checks).slice(2)).toEqual(['::group::50%250A\\n', ...body, '::endgroup::'])
    vi.stubEnv('GITHUB_ACTIONS', '')
    expect(treeLines(logged.checks).join('\n')).toBe(log)
    expect(summary).toContain('  |\n  | ## [a] &lt;b></pre></details>')
  })

  it('is bounded at the end that matters less', async () => {
    expect(await linesOf(numbered(20).join('\n'), 'end')).toEqual(numbered(20))
    expect(await linesOf(numbered(21).join('\n'), 'start')).toEqual([...numbered(20), '…'])
    expect(await linesOf(numbered(30_000).join('\n'), 'end')).toEqual(['…', ...numbered(30_000).slice(-20)])
    const wide = 'x'.repeat(2000)
    expect(await linesOf(`${wide}\n`.repeat(5), 'start')).toEqual([wide, wide, '…'])
  })

  it('never shows a part of a line', async () => {
    const note = '(a line of more than 2000 characters)'
    expect(await linesOf(`${'x'.repeat(2001)}\nend`, 'end')).toEqual([note, 'end'])
    expect(await linesOf(`start\n${'x'.repeat(99_990)}\nhalved line`, 'start')).toEqual(['start', note, '…'])
    expect(await linesOf('x'.repeat(200_000), 'start')).toEqual([note, '…'])
  })

  it('shows no line of a credential that is cut, coloured or never read', async () => {
    const env = { SSH_KEY: 'first-line\nsecond-line', A_TOKEN: 'in-two-colours' }
    const content = [env.SSH_KEY, ...numbered(18), 'in-two\x1b[1m-colours'].join('\n')
    expect(await linesOf(content, 'end', env)).toEqual(['…', '***', ...numbered(18), '***'])
  })

  it('is that of the deciding conditions of a check that did not pass, each once', async () => {
    const leaf = (name, result) => node(name, result, { evidence: [text(name), text('blank', ' \n')] })
    const negated = node('not', 'false', { children: [leaf('negated', 'true')] })
    const explanation = node('x', 'false', {
      children: [leaf('held', 'true'), leaf('own', 'false'), negated],
    })
    const error = new GateError('e', { evidence: [text('thrown'), text('own'), text('own', 'more')] })
    const many = failing(...times(9, (n) => text(`t${n}`)))
    const { checks, error: problem } = (
      await draw([
        check('a', 'false', { explanation, error }),
        check('b', 'true', { explanation }),
        many,
        failing(),
      ])
    ).report
    expect(checks.map(({ evidence }) => evidence?.map(({ title }) => title).join())).toEqual([
      'thrown,own,own,negated',
      undefined,
      't0,t1,t2,t3,t4',
      undefined,
    ])
    expect(problem.evidence).toBeUndefined()
  })

  it("is shown for an error that is no check's", async () => {
    const error = new GateError('it died', { evidence: [text('its log', 'bye')] })
    const { logged, summary } = await draw([], { result: 'error', error })
    expect(excerptLines(logged.error, true)).toEqual(['::group::its log', '  | bye', '::endgroup::'])
    expect(summary).toContain('<p>it died</p>\n<pre>  > its log:\n  | bye</pre>')
  })
})

describe('the summary', () => {
  it('links to the first distinct web pages', async () => {
    const links = ['javascript:x', 'http://h/"', 'http://h/0', ...times(8, (n) => `http://h/${n}`)].map(
      (url) => ({ title: '<t>', url }),
    )
    const { summary } = await draw([
      check('a', 'true', { explanation: node('x', 'true', { children: [node('y', 'true', { links })] }) }),
    ])
    expect(summary).toContain(
      `why<br>${times(6, (n) => `<a href="http://h/${n}">&lt;t></a>`).join(' · ')} · 2 more</td>`,
    )
    expect(summary).not.toContain('<details>')
  })

  it('stays below a mebibyte, and keeps the checks that failed', async () => {
    const reason = 'é'.repeat(2500)
    const explanation = node('x', 'false', { children: times(200, () => node(reason, 'false')) })
    const { summary } = await draw([
      ...times(200, (n) => check(`c${n}`, 'true', { reason })),
      check('last', 'false', { explanation }),
    ])
    expect(Buffer.byteLength(summary)).toBeLessThan(910_000)
    expect(summary).toMatch(/Reason<\/th><\/tr>\n<tr><td>❌<\/td><td><b>last/)
    expect(summary).toContain('Cut to fit: 111 more checks')
    expect(summary).toContain('… cut to fit; the rest is in the log</pre>')
  })
})

it.each([
  [10, 'c9: why'],
  [11, 'and 2 more warnings'],
])('%i warnings make ten annotations', async (count, last) => {
  const { logged } = await draw(times(count, (n) => check(`c${n}`, 'false', { advisory: true })))
  expect(
    annotationsOf(logged)
      .map(([, message]) => message)
      .slice(9),
  ).toEqual([last])
})
