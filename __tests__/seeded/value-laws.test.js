// The laws of the model of values, and the checker against the evaluator.
import fc from 'fast-check'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { Project, Run } from '../../src/engine/declaring/project.ts'
import { evaluateValue } from '../../src/engine/evaluating/evaluate.ts'
import { Secrets } from '../../src/engine/state/secrets.ts'
import { validateValue } from '../../src/engine/validating/validate.ts'
import { propertySources } from '../../src/gate/property-sources.ts'
import { check, evaluate } from '../../src/index.ts'
import { loadAllElements } from '../../src/registry/index.ts'
import { parseExpression } from '../../src/syntax/expression/parser.ts'
import { scratch } from '../support/scratch.js'

const RUNS = Number(process.env.LAW_RUNS ?? 300)
const sample = (arbitrary, times = 1) => fc.sample(arbitrary, { seed: 20261220, numRuns: RUNS * times })
const oneOf = (text) => fc.constantFrom(...text.trim().split(/\s*[;\n]\s*/))

const long = JSON.stringify(Array.from({ length: 30 }, (_, n) => [`item${n}`, 100 + n]).flat())
const basedir = scratch({
  'd.json': `{"text":"a","upper":"A","padded":" a","n":80,"whole":80.0,"spelt":1.10,"short":1.1,"yes":true,"none":null,
    "blank":"","texts":["a","b"],"numbers":[1.10,80],"empty":[],"object":{"a":1},
    "long":${long.replace(/]$/, ',"A"," b",1.10,2048,"80",null]')},"items":[{"k":"a"},{"j":1},{"k":"b"}]}`,
  'd.xml': '<r><t>a</t><n>80</n><m>a</m><m>b</m></r>',
  'event.json': '{"number":80,"pull_request":{"title":"a","draft":false,"labels":[{"name":"a"}]}}',
})
const env = {
  ...{ TEXT: 'a', NUMBER: '80', PY: '3.10', ON: 'yes', OFF: 'false', EMPTY: '', SIZE: '2K' },
  GITHUB_EVENT_PATH: path.join(basedir, 'event.json'),
}

const LITERAL =
  oneOf(`'a'; 'A'; 'b'; ' b'; ''; '80'; '1.1'; '1.10'; '2K'; 'true'; 'no'; 0; 80; 1.1; 1.10; 3.10; 2048
  true; false; null`)
const FOUND = oneOf(`env.TEXT; env.NUMBER; env.PY; env.ON; env.OFF; env.EMPTY; env.SIZE; env.UNSET
  json('d.json').text; json('d.json').upper; json('d.json').padded; json('d.json').n; json('d.json').whole
  json('d.json').spelt; json('d.json').short; json('d.json').yes; json('d.json').none; json('d.json').blank
  json('d.json').absent; xml('d.xml').r.t; xml('d.xml').r.n; github.event.number; github.event.pull_request.title
  github.event.issue.title; count(glob('*.json')); lower(env.TEXT); (env.UNSET || 'a'); semver('1.1')`)
const VALUE = fc.oneof(LITERAL, FOUND)
const LIST = fc.oneof(
  fc.array(LITERAL, { maxLength: 3 }).map((items) => `[${items.join(', ')}]`),
  fc.array(VALUE, { maxLength: 3 }).map((items) => `[${items.join(', ')}]`),
  oneOf(`json('d.json').texts; json('d.json').numbers; json('d.json').empty; json('d.json').long; json('d.json').absent
    json('d.json').items.*.k; json('d.json').items.*.z; xml('d.xml').r.m; glob('*.none'); glob('d.*')
    split(env.UNSET, ','); split('a, b', ','); github.event.pull_request.labels.*.name; github.event.commits`),
)

/** `true`, `true?`, `false`, `false?` or `error`. */
async function verdictOf(source) {
  const { result, warnings } = await evaluate(source, { env, workingDirectory: basedir })
  return result === 'error' ? result : result + (warnings.length > 0 ? '?' : '')
}

/** Of a source and of its negation, since most doubts show only on a pass. */
const verdictsOf = async (source, before = '') => [
  await verdictOf(`${before}check: ${source}`),
  await verdictOf(`${before}check: not (${source})`),
]

/** `isExcused` lets a pair differ. Enough pairs must have a verdict, since all errors would agree too. */
async function expectAlike(pairs, isExcused = () => false) {
  const differences = []
  let decided = 0
  for (const [a, b, before] of pairs) {
    const [first, second] = [await verdictsOf(a), await verdictsOf(b, before)]
    if (first[0] !== 'error') decided++
    if (first.join() !== second.join() && !isExcused(first[0], second[0]))
      differences.push(`${a}: ${first}; ${before ?? ''}${b}: ${second}`)
  }
  expect(differences.slice(0, 20)).toEqual([])
  expect(decided).toBeGreaterThan(pairs.length / 3)
}

describe('the laws', () => {
  it('x in [a] is x == a, except that what cannot be compared is unequal', () =>
    expectAlike(
      sample(fc.tuple(VALUE, VALUE)).map(([x, a]) => [`${x} in [${a}]`, `${x} == ${a}`]),
      (inList, equal) => equal === 'error' && inList.startsWith('false'),
    ))

  it('x in list is any(list, i => i == x)', () =>
    expectAlike(
      sample(fc.tuple(VALUE, LIST)).map(([x, list]) => [`${x} in ${list}`, `any(${list}, i => i == ${x})`]),
      (_, any) => any === 'error',
    ))

  it('all is not any(not …)', () => {
    const lists = fc.oneof(LIST, fc.constant("json('d.json').items"))
    const test = fc.tuple(oneOf('i; i; i.k; i.z'), oneOf('==; !='), VALUE).map((parts) => parts.join(' '))
    return expectAlike(
      sample(fc.tuple(lists, test)).map(([list, test]) => [
        `all(${list}, i => ${test})`,
        `not any(${list}, i => not (${test}))`,
      ]),
      // all() goes on after a failure, to name the others.
      (all, any) => all === 'error' && any.startsWith('false'),
    )
  })

  it('a value entry behaves as its expression would in place', () => {
    const entry = fc.oneof(
      VALUE,
      LIST,
      oneOf("(env.OFF || env.ON); xml('d.xml').r; command('false'); command('echo', '80')"),
    )
    const use =
      oneOf(`@ == $; $ != @; @ in [$]; $ in @; @ > $; @; contains(@, $); startsWith($, @); "\${@}" == 'a'
      count(@) == 0; all(@, i => i != $); (env.UNSET || @) == $; @ + '1K' > 2000; 'v' + @ == 'va'; lower(@) == $; @ == ''`)
    const fill = (template, subject, other) =>
      template.replace('@', () => subject).replace(/\$(?!\{)/, () => other)
    return expectAlike(
      sample(fc.tuple(entry, use, VALUE)).map(([entry, use, other]) => [
        fill(use, entry, other),
        fill(use, 'v', other),
        `v = ${entry}\n`,
      ]),
    )
  })

  it.each(['3.10', '1.0', '007', '0.50', '9007199254740993'])('%s keeps its spelling', async (number) => {
    const source = `v = ${number}\nshown = "\${${number}} \${join([v])} \${format('{0}', v)} \${'' + v} \${[v][0]}"`
    expect((await evaluate(source)).values).toEqual({ v: number, shown: Array(5).fill(number).join(' ') })
  })
})

const expressions = (atom) =>
  fc.letrec((tie) => {
    const shapes = `(@ == @); (@ != @); (@ < @); (@ in @); (@ + @); (@ * @); (@ || @); (@ && @); (not @); [@, @]; @[0]
      @.*; lower(@); number(@); semver(@); count(@); length(@); split(@, ','); join(@); sorted(@); keys(@); sum(@)
      contains(@, @); startsWith(@, @); matches(@, @); satisfies(@, @); case(@, @, @); "v\${@}"; fromJSON(@); toJSON(@)
      all(@, x => x == @); map(@, x => x + @); semver(@).major; istrue(@)`
    const filled = fc
      .tuple(oneOf(shapes), tie('any'), tie('any'), tie('any'))
      .map(([shape, ...parts]) => shape.replace(/@/g, () => `(${parts.pop()})`))
    return { any: fc.oneof({ maxDepth: 2 }, atom, filled, filled), filled }
  }).filled

describe('the checker', async () => {
  const registry = await loadAllElements()
  const paths = { basedir, workingDirectory: basedir, platform: process.platform }

  /** The error of the evaluator alone, which no checker has told anything. */
  async function failureOf(text) {
    const run = new Run(
      { ...paths, registry, env, github: {}, secrets: new Secrets(), warn() {} },
      propertySources,
    )
    const scope = { signal: new AbortController().signal, pace() {} }
    try {
      const node = validateValue(parseExpression({ text }), run)
      await evaluateValue(node, { project: new Project(run), scope, trace: [], following: [] })
    } catch (error) {
      return error.message
    }
  }
  const errorsOf = async (text) => (await check(`v = ${text}`)).filter(({ severity }) => severity === 'error')

  it('calls an error only what fails when it is evaluated', async () => {
    const atoms = fc.oneof(
      VALUE,
      LIST,
      oneOf("now(); now().weekday; exists('d.xml'); json('d.json').object; '('"),
    )
    // Without these, every part is evaluated.
    const sources = sample(expressions(atoms), 4).filter((text) => !/\|\| \(|&&|case\(|=>/.test(text))
    const refused = []
    // The evaluator alone cannot tell a function's text or list from a data file's, which may lack any field
    // or hold truths.
    const byTypeAlone = /^there is no field .*, as |is a list, and so true whatever/
    for (const text of sources)
      if ((await errorsOf(text)).some(({ message }) => !byTypeAlone.test(message))) refused.push(text)
    const passing = []
    // The evaluator alone takes a condition as a list of one, as GitHub does.
    for (const text of refused) if (!(await failureOf(text)) && !text.includes('join(')) passing.push(text)
    expect(passing.slice(0, 20)).toEqual([])
    expect(refused.length).toBeGreaterThan(sources.length / 10)
  })

  it('passes no source without data that then fails', async () => {
    const sources = sample(
      expressions(fc.oneof(LITERAL, oneOf("['a', 'b']; [1, 2]; []; '1.4.0'; '('; '{}'"))),
      4,
    )
    const accepted = []
    for (const text of sources) if ((await errorsOf(text)).length === 0) accepted.push(text)
    const failing = []
    for (const text of accepted) if (await failureOf(text)) failing.push(text)
    expect(failing.slice(0, 20)).toEqual([])
    expect(accepted.length).toBeGreaterThan(sources.length / 10)
  })
})
