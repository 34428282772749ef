// The last look of a wait, written order and `name!:`, on real files, programs and a server.
import fs from 'node:fs'
import http from 'node:http'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { check, defineCondition, evaluate } from '../../src/index.ts'
import { scratch } from '../support/scratch.js'

const wait = '1h'

/** A program that runs this JavaScript. */
const node = (script) => `command(env.NODE, '-e', '${script.replaceAll("'", "''")}')`
const write = (name, text = '') => `fs.appendFileSync('${name}', '${text}')`
const slowly = (script) => node(`setTimeout(() => ${script}, 100)`)

async function run(lines, options = {}, files = {}) {
  const cwd = scratch(files)
  const env = { NODE: process.execPath }
  const report = await evaluate(lines.join('\n'), { workingDirectory: cwd, env, ...options })
  const results = Object.fromEntries(report.checks.map(({ name, result }) => [name, result]))
  return { ...report, results, read: (name) => fs.readFileSync(path.join(cwd, name), 'utf8') }
}

/** `pages` gives a body by path, from how often that was asked for and the counts of all. Nothing is a 503. */
async function served(pages, lines, options) {
  const asked = {}
  const server = http.createServer((request, response) => {
    const name = request.url.slice(1)
    asked[name] = (asked[name] ?? 0) + 1
    const body = pages[name](asked[name], asked)
    response.writeHead(body ? 200 : 503).end(JSON.stringify(body))
  })
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  const base = `http://127.0.0.1:${server.address().port}`
  try {
    const source = lines.map((line) => line.replaceAll('WEB', base))
    return { ...(await run(source, { wait, ...options })), asked }
  } finally {
    server.close().closeAllConnections()
  }
}

const CI = "ci: http('WEB/ci')"
/** Green once the page `a` has been asked for, and some attempts have gone by. */
const ci = (count, { a }) => a && count > 2
/** Ends after both, so that `a` is never the last to answer. */
const END = 'end: ci and (a or ci)'
const onlyAtFirst = (count) => count === 1

describe.concurrent('the last look', () => {
  it.each([
    "a: http('WEB/a')",
    "a: json(url('WEB/a')) == true",
    'a: <http url="WEB/a"/>',
    'a: <waitfor maxwait="1" maxwaitunit="week"><http url="WEB/a"/></waitfor>',
    `a: ${node('0')} and http('WEB/a')`,
    "a = json(url('WEB/a'))",
  ])('doubts %s, which has lapsed', async (entry) => {
    const { result, warnings } = await served({ a: onlyAtFirst, ci }, [entry, CI, END])
    expect([result, warnings[0]]).toEqual([
      'true',
      expect.stringMatching(/^a (passed|was read) earlier, .*503/),
    ])
  })

  it('goes on under strict, until all hold together', async () => {
    const pages = { a: (count) => count === 1 || count > 3, ci }
    const report = await served(pages, ["a: http('WEB/a')", CI, END], { strict: true })
    expect(report).toMatchObject({ result: 'true', warnings: [], asked: { a: 4 } })
  })

  it('never passes under strict on two readings', async () => {
    const s = (count) => ({ state: count % 2 ? 'down' : 'up', errors: count % 2 ? 0 : 3 })
    const lines = ["s = json(url('WEB/s'))", "live: s.state == 'up'", 'sound: s.errors == 0']
    const report = await served({ s }, lines, { strict: true, wait: '1s' })
    expect(report).toMatchObject({ result: 'false', timedOut: true })
  })

  it('takes the outputs from one reading, which is the last', async () => {
    const lines = ["s = json(url('WEB/s'))", 'address = s.n', 'live: s.n >= 3']
    const { values, asked, warnings } = await served({ s: (n) => ({ n }) }, lines)
    expect([values, warnings]).toEqual([{ s: `{"n":${asked.s}}`, address: String(asked.s) }, []])
  })

  it('leaves out the check that passed last', async () => {
    const report = await served({ ci: (count) => count === 3 }, ['a: true', CI])
    expect(report).toMatchObject({ result: 'true', warnings: [], asked: { ci: 3 } })
  })

  it.each([
    "a: http('WEB/a', requestMethod='POST')",
    "a: http('WEB/a', body='x')",
    `a: json(url('WEB/a', requestMethod=upper('put'))) == true`,
    `v = json(url('WEB/a', body='x'))\na: v == true`,
    'a: <sequential><fail><condition><not><http url="WEB/a" requestMethod="POST"/></not></condition></fail></sequential>',
    "a!: http('WEB/a')",
  ])('does not repeat the request of %s', async (entry) => {
    const report = await served({ a: onlyAtFirst, ci }, [entry, CI], { strict: true })
    expect(report).toMatchObject({ result: 'true', warnings: [], asked: { a: 1 } })
  })

  it.each([
    (program) => `p: ${program}`,
    (program) => `v = ${program}\np: v == ''\nq: v != 'x'`,
    (program) => `p: all([1], i => "\${${program}}" == '')`,
  ])('does not run a program again, case %#', async (entry) => {
    const lines = [entry(node(write('runs', 'x'))), "late: exists('runs') and http('WEB/ci')"]
    const report = await served({ ci: (count) => count > 1 }, lines, { strict: true })
    expect([report.result, report.warnings, report.read('runs')]).toEqual(['true', [], 'x'])
  })

  it('does not ask a plugin again, and keeps the doubt of what it does not repeat', async () => {
    let calls = 0
    defineCondition({ name: 'counted', evaluate: () => ++calls > 0 })
    const lines = [
      'p: counted()',
      `q: ${node("console.log('false')")}`,
      "late: exists('.') and http('WEB/ci')",
    ]
    const { warnings } = await served({ ci: (count) => count > 1 }, lines)
    expect([calls, warnings]).toEqual([1, [expect.stringContaining('printed false')]])
  })

  it("judges a check again by a program's latest output", async () => {
    const count = node(`${write('runs', 'x')}; console.log(fs.statSync('runs').size)`)
    const { values, warnings } = await run([`n = ${count}`, 'first: n == 1', 'later: n >= 2'], { wait })
    expect([values.n, warnings]).toEqual(['2', [expect.stringMatching(/^first passed earlier/)]])
  })

  it('turns advice false that has lapsed, even under strict', async () => {
    const report = await served({ a: onlyAtFirst, ci }, ["a?: http('WEB/a')", CI, END], { strict: true })
    expect(report).toMatchObject({ result: 'true', results: { a: 'false' }, warnings: [] })
  })

  it.each([
    [["a: http('WEB/a')", 'b: a', CI]],
    [["a?: http('WEB/a')", 'b: a', CI]],
    [["a?: http('WEB/a', status=503)", 'b: not a', CI]],
    [[CI, "b: http('WEB/a') and ci"]],
  ])('lets no named check hide a lapse: %j', async (lines) => {
    const report = await served({ a: onlyAtFirst, ci }, lines, { strict: true, wait: '1500ms' })
    expect(report.passed).toBe(false)
  })

  it('waits anew for a named check that has lapsed', async () => {
    const pages = { a: (count) => count === 1 || count > 3, ci }
    const report = await served(pages, ["a: http('WEB/a')", 'b: a', 'c!: b', CI], { strict: true })
    expect(report).toMatchObject({ result: 'true', warnings: [] })
  })
})

describe.concurrent('written order', () => {
  const gen = slowly(write('out.json', '{}'))

  it.each([
    "exists('out.json')",
    "read('out.json') == '{}'",
    "count(glob('*.json')) == 1",
    `"\${read('out.json')}" == '{}'`,
    '<available file="out.json"/>',
    `<expression>exists('out.json')</expression>`,
    '<sequential><loadfile property="p" srcFile="out.json"/></sequential><isset property="p"/>',
    "text == '{}'\ntext = read('out.json')",
  ])('lets %s see what a program above has written', async (look) => {
    expect((await run([`gen: ${gen}`, `seen: ${look}`])).result).toBe('true')
  })

  it.each([
    [[`gen: ${gen}`]],
    [[`gen?: ${gen}`]],
    [[`gen!: ${gen}`]],
    [[`gen = ${gen}`]],
    [[`gen: "\${${gen}}" == ''`]],
    [[`gen: <expression>${gen.replace('=>', '=&gt;')}</expression>`]],
  ])('waits for %j', async (above) => {
    const report = await run([...above, "tree!: not exists('out.json')"], { wait })
    expect(report).toMatchObject({ failed: ['tree'], timedOut: false })
  })

  it('waits for a value that an entry above uses', async () => {
    expect((await run(["gen: out == ''", "seen: exists('out.json')", `out = ${gen}`])).result).toBe('true')
  })

  it('waits for the run of a program that passes', async () => {
    const second = node(
      `${write('runs', 'x')}; fs.statSync('runs').size > 1 ? ${write('out')} : process.exit(1)`,
    )
    expect((await run([`gen: ${second}`, "tree!: not exists('out')"], { wait })).failed).toEqual(['tree'])
  })

  it('holds up neither programs nor what asks a server', async () => {
    const until = (name) => node(`setInterval(() => fs.existsSync('${name}') && process.exit(), 10)`)
    expect((await run([`a: ${until('b')}`, `b: ${node(write('b'))}`])).result).toBe('true')
    const asks = node("setInterval(async () => (await fetch('WEB/seen')).ok && process.exit(), 20)")
    const pages = { seen: (_, { a }) => a, a: () => true }
    expect((await served(pages, [`p: ${asks}`, "a: json(url('WEB/a')) == true"])).result).toBe('true')
  })

  it.each([
    [[`gen: tree and ${gen}`, "tree: not exists('out.json')"]],
    [[`gen: mid and ${gen}`, "tree: not exists('out.json')", 'mid: tree']],
    [[`gen: v and ${gen}`, "v = not exists('out.json')"]],
    [[`a: c and ${gen}`, `b: exists('.') and ${node('0')}`, "c: exists('.')"]],
  ])('gives way where the program needs the entry: %j', async (lines) => {
    expect((await run(lines)).result).toBe('true')
  })

  it('does not wait for an advisory program to come true', async () => {
    const report = await run([`lint?: ${node('process.exit(1)')}`, "seen: exists('.')"], { wait })
    expect(report.result).toBe('true')
  })

  it('still answers at the deadline, and says so where it was stopped', async () => {
    const hangs = node('setInterval(() => {}, 1000)')
    const late = await run([`v = ${hangs}`, "seen: exists('.')", "both: exists('.') and v == ''"], {
      wait: '100ms',
    })
    expect(late).toMatchObject({ result: 'false', results: { seen: 'true', both: 'false' } })
    const stopped = await run(['tag!: false', `gen: ${hangs}`, "seen: exists('.')"], { wait })
    expect(stopped.checks[2]).toMatchObject({
      result: 'false',
      reason: expect.stringMatching(/not asked.* gen$/),
    })
  })
})

describe.concurrent('name!:', () => {
  it.each([
    ["exists('never')", 'false'],
    ["read('never') == 'x'", 'error'],
    ['<available file="never"/>', 'false'],
  ])('ends the wait where %s is %s', async (source, result) => {
    const report = await run([`tag!: ${source}`, "ci: exists('never')", 'after: tag and ci'], { wait })
    expect(report).toMatchObject({ result, timedOut: false })
    expect(report.checks[0]).toMatchObject({
      name: 'tag',
      attempts: 1,
      note: 'asked once, and not waited for',
    })
  })

  it('need not stay true', async () => {
    expect((await run(["tag!: exists('.')"], { wait, stableFor: wait })).result).toBe('true')
  })

  it('is asked when the checks that it names have passed, and not past the deadline', async () => {
    const lines = [CI, "tag!: ci and http('WEB/a')"]
    expect(await served({ ci: (count) => count > 2, a: () => true }, lines)).toMatchObject({
      passed: true,
      asked: { a: 1 },
    })
    expect(await served({ ci: () => false }, lines, { wait: '100ms' })).toMatchObject({
      failed: ['ci', 'tag'],
    })
  })

  it('is seen in lines that YAML has folded', async () => {
    for (const source of [
      'a: true b!: false',
      'a: true # why b!: exists("x")',
      'a: <os family="unix"/> b!: false',
    ])
      expect(await check(source)).toMatchObject([{ message: expect.stringContaining('condition: |') }])
  })
})
