import fs from 'node:fs'
import http from 'node:http'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { listen } from '../support/listen.js'
import { runAction } from '../support/run.js'
import { scratch } from '../support/scratch.js'

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('')
const nest = (depth, open, core, close) => open.repeat(depth) + core + close.repeat(depth)
const runSource = (source, files = {}, inputs = {}) =>
  runAction({ file: 'source', ...inputs }, { cwd: scratch({ source, ...files }) })

describe.concurrent('beyond a limit', () => {
  it.each([
    ['a long source', `true${' '.repeat(5 * 2 ** 20)}`, /larger than the limit of 4 MiB/],
    ['parentheses', nest(50_000, '(', 'true', ')'), /deeper than the limit of 500/],
    ['not', `${'not '.repeat(50_000)}true`, /deeper than the limit of 500/],
    ['!', `${'!'.repeat(50_000)}true`, /deeper than the limit of 500/],
    ['calls', nest(50_000, 'or(', 'true', ')'), /deeper than the limit of 500/],
    ['fields', `'a'${'[0]'.repeat(50_000)}`, /deeper than the limit of 500/],
    ['elements', nest(50_000, '<not>', '<or/>', '</not>'), /deeper than the limit of 500/],
    [
      'elements from entities',
      `<!DOCTYPE a [<!ENTITY e "${nest(300, '<and>', '', '</and>')}">]>${nest(300, '<and>', '&e;', '</and>')}`,
      /deeper than the limit of 500/,
    ],
    [
      'entities that multiply',
      `<!DOCTYPE a [<!ENTITY e0 "">${times(30, (n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`)}]><istrue value="&e30;"/>`,
      /entities expand to more than the limit of 8 MiB/,
    ],
    [
      'a circle of entities',
      '<!DOCTYPE a [<!ENTITY a "&b;"><!ENTITY b "&a;">]><istrue value="&a;"/>',
      /&a; refers to itself/,
    ],
    [
      'properties that multiply',
      `<property name="p0" value="ha"/>${times(60, (n) => `<property name="p${n + 1}" value="\${p${n}}\${p${n}}"/>`)}<and/>`,
      /properties expand to more than the limit of 8 MiB/,
    ],
    [
      'a circle of properties',
      '<property file="circle.properties"/><and/>',
      /defined in a circle: a → b → a/,
    ],
    ['a chain of properties', '<property file="chain.properties"/><and/>', /deeper than the limit of 500/],
    [
      'a circle of references',
      '<union id="a"><union refid="a"/></union><resourcecount refid="a" count="0"/>',
      /leads back to itself/,
    ],
    [
      'a file that includes itself',
      '<project name="p"><include file="source"/><and/></project>',
      /includes itself/,
    ],
    [
      'a macro that calls itself',
      '<macrodef name="m"><sequential><m/></sequential></macrodef><m/><and/>',
      /deeper than the limit of 500/,
    ],
    ['a runaway regex', `matches('${'a'.repeat(60)}!', '^(a+)+$')`, /5 ?s/],
    ['a runaway script', '<scriptcondition language="javascript">for (;;) {}</scriptcondition>', /limit/],
  ])('%s is refused', async (_, source, message) => {
    const files = {
      'circle.properties': 'a=${b}\nb=${a}',
      'chain.properties': times(5000, (n) => `p${n}=\${p${n + 1}}\n`),
    }
    const run = await runSource(source, files)
    expect(run).toMatchObject({
      status: 1,
      result: 'error',
      reason: expect.stringMatching(message),
      stderr: '',
    })
    expect(run.log.length).toBeLessThan(400_000)
  })

  it('a file or a body that is too large to hold is refused', async () => {
    const cwd = scratch({ huge: '' })
    fs.truncateSync(path.join(cwd, 'huge'), 2 ** 30)
    expect((await runAction("read('huge') != ''", { cwd })).reason).toMatch(
      /huge is larger than the limit of 64 MiB/,
    )
    const server = await listen(
      http.createServer((_, response) => fs.createReadStream(path.join(cwd, 'huge')).pipe(response)),
    )
    expect((await runAction(`read(url('${server.url}')) != ''`)).reason).toMatch(
      /larger than the limit of 64 MiB/,
    )
    await server.close()
  })

  it('an external entity is refused by name, and never fetched', async () => {
    let requests = 0
    const server = await listen(http.createServer((_, response) => response.end(`${++requests}`)))
    const runs = await Promise.all([
      runSource(`<!DOCTYPE a [<!ENTITY remote SYSTEM "${server.url}">]><and>&remote;</and>`),
      runSource(`<!DOCTYPE a [<!ENTITY % remote SYSTEM "${server.url}">%remote;]><and/>`),
      runSource("xml('a.xml').a != ''", {
        'a.xml': '<!DOCTYPE a [<!ENTITY remote SYSTEM "source">]><a>&remote;</a>',
      }),
    ])
    await server.close()
    for (const { reason } of runs) expect(reason).toMatch(/remote; is (an external|a parameter) entity/)
    expect(requests).toBe(0)
  })
})

describe.concurrent('within the limits', () => {
  it('a wait cuts off references that multiply', async () => {
    const doubled = times(
      60,
      (n) => `<union id="u${n + 1}"><union refid="u${n}"/><union refid="u${n}"/></union>`,
    )
    const run = await runSource(
      `<union id="u0"/>${doubled}<resourcecount refid="u60" count="0"/>`,
      {},
      { wait: '1s' },
    )
    expect(run.outputs).toMatchObject({ result: 'false', 'timed-out': 'true' })
  })

  it.each([
    ['parentheses', nest(490, '(', 'true', ')')],
    ['calls', nest(490, 'or(', 'true', ')')],
    ['elements', nest(490, '<not>', '<and/>', '</not>')],
    ['10,000 operands', `${times(10_000, (n) => `${n} == ${n} and `)}true`],
    [
      '10,000 statements',
      times(10_000, (n) => `<property name="p${n}" value="v"/><isset property="p${n}"/>\n`),
    ],
    ['a circle of imports, which Ant allows', '<project><import file="other.xml"/><and/></project>'],
  ])('%s evaluate', async (_, source) => {
    const run = await runSource(source, { 'other.xml': '<project><import file="source"/></project>' })
    expect(run.result, run.reason).toBe('true')
  })

  it("keeps the outputs and the summary of 10,000 checks within GitHub's limits, and says that they were cut", async () => {
    const run = await runSource(times(10_000, (n) => `check${n}: '${'é'.repeat(40)}' == '${n}'\n`))
    expect(run.result).toBe('false')
    expect(Object.entries(run.outputs).flat().join('').length * 2).toBeLessThan(1_000_000)
    expect(JSON.parse(run.outputs.report).cut).toBeTruthy()
    expect(JSON.parse(run.outputs.failed)[0]).toBe('check0')
    expect(run.outputs.check9999).toBe('false')
    expect(Buffer.byteLength(run.summary)).toBeLessThan(2 ** 20)
    expect(run.summary).toContain('Cut to fit')
    expect(run.warnings.map(({ message }) => message).join()).toMatch(
      /failed output was cut.*report output was cut/,
    )
  })

  it('leaves out a property that is too large for an output, and says so', async () => {
    const run = await runSource(
      `<condition property="big" value="${'x'.repeat(600_000)}"><and/></condition><condition property="small"><and/></condition>`,
    )
    expect(run.outputs).toMatchObject({ small: 'true', properties: '{"small":"true"}' })
    expect(run.outputs.big).toBeUndefined()
    expect(run.warnings).toMatchObject([{ message: expect.stringContaining('leaving out big') }])
  })

  it("keeps annotations within GitHub's count and length", async () => {
    const run = await runSource(
      `${times(30, (n) => `advice${n}?: false\n`)}long: <fail message="${'word '.repeat(5000)}"/>`,
    )
    expect(run.warnings).toHaveLength(10)
    expect(run.warnings.at(-1).message).toBe('and 21 more warnings')
    expect(run.errors[0].message.length).toBeLessThan(4096)
    expect(run.errors[0].message).toContain('(cut:')
  })
})
