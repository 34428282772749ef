// GitHub's own evaluator is the oracle: what it accepts gives the same verdict here, an error, or a doubt.
import { data, Evaluator, Lexer, Parser } from '@actions/expressions'
import fc from 'fast-check'
import path from 'node:path'
import { expect, it } from 'vitest'
import { evaluate } from '../../src/index.ts'
import { scratch } from '../support/scratch.js'

const EVENT = {
  action: 'Opened',
  number: 7,
  zero: 0,
  draft: false,
  merged: true,
  body: null,
  empty: '',
  labels: [{ name: 'bug', id: 1 }, { name: 'Hold', id: 2 }, { id: 3 }],
  none: [],
  user: { login: 'bot', type: 'Bot' },
}
const VARIABLES = {
  STAGE: 'prod',
  EMPTY: '',
  COUNT: '7',
  ZERO: '0',
  HALF: '0.50',
  ON: 'true',
  LIST: '["a","B",7]',
}
const folder = scratch({ 'event.json': JSON.stringify(EVENT) })
const env = { ...VARIABLES, GITHUB_REF_NAME: 'main', GITHUB_EVENT_PATH: path.join(folder, 'event.json') }
const contexts = JSON.parse(
  JSON.stringify({ env: VARIABLES, github: { ref_name: 'main', event: EVENT } }),
  data.reviver,
)

// Not a list's .length, which GitHub lacks, nor 1.0, which keeps its spelling as text here.
const FIELDS = `action ACTION number zero draft merged body empty absent absent.deeper labels labels.*.name labels.*.id
  labels[0].name labels[1]['NAME'] labels[9] none none.*.name user user.* user.login action.x`
const LITERALS = `null true false 0 1 7 -1 0.5 '' 'a' 'A' 'bug' 'hold' 'opened' 'main' 'PROD' '7' '07' '0' '0.5' 'true' 'TRUE' 'null'`
const atom = fc.constantFrom(
  ...LITERALS.split(/\s+/),
  ...FIELDS.split(/\s+/).map((field) => `github.event.${field}`),
  ...[...Object.keys(VARIABLES), 'ABSENT'].map((name) => `env.${name}`),
  ...["' '", 'github.ref_name', 'github.head_ref', 'fromJSON(env.LIST)', "fromJSON('{}')"],
)
const { expression } = fc.letrec((tie) => {
  const call = (name, ...more) =>
    fc.tuple(tie('expression'), ...more).map((all) => `${name}(${all.join(', ')})`)
  const binary = (...operators) =>
    fc
      .tuple(tie('expression'), fc.constantFrom(...operators), tie('expression'))
      .map((all) => `(${all.join(' ')})`)
  return {
    expression: fc.oneof(
      { maxDepth: 3, depthSize: 'medium' },
      { arbitrary: atom, weight: 6 },
      { arbitrary: binary('==', '!='), weight: 4 },
      { arbitrary: binary('&&', '||'), weight: 3 },
      binary('<', '<=', '>', '>='),
      tie('expression').map((inner) => `!${inner}`),
      ...['contains', 'startsWith', 'endsWith', 'join'].map((name) => call(name, tie('expression'))),
      ...['toJSON', 'fromJSON', 'join'].map((name) => call(name)),
      tie('expression').map((inner) => `format('{0}', ${inner})`),
    ),
  }
})

const operandsOf = (node) =>
  [node.expr, node.left, node.right, node.index, node.group, ...(node.args ?? [])].filter(
    (each) => each?.accept,
  )

/** Where the two are meant to differ, as docs/reference/if-differences.md says. */
function isMeantToDiffer(node) {
  const valueOf = (each) => new Evaluator(each, contexts).evaluate()
  const isText = (value, pattern) => value.kind === data.Kind.String && pattern.test(value.value)
  try {
    if (isText(valueOf(node), /^false$/i)) return true
  } catch {
    return false
  }
  const operands = operandsOf(node)
  const sides = node.left ? operands.map(valueOf) : []
  const has = (kind) => sides.some((side) => side.kind === kind)
  if (has(data.Kind.Boolean) && sides.some((side) => isText(side, /^true$/i))) return true
  if (has(data.Kind.Array) || (sides.length > 0 && sides.every((side) => side.kind === data.Kind.Dictionary)))
    return true
  if (has(data.Kind.Null) && sides.some((side) => isText(side, /^[ 0]$/))) return true
  return operands.some(isMeantToDiffer)
}

function onGitHub(source) {
  try {
    const tree = new Parser(new Lexer(`!!(${source})`).lex().tokens, ['env', 'github'], []).parse()
    return isMeantToDiffer(tree) ? undefined : new Evaluator(tree, contexts).evaluate().coerceString()
  } catch {
    return undefined
  }
}

/** The ways in which a source that GitHub accepts differs in silence. A doubt shows on the side that passes. */
async function differenceOf(source) {
  const wanted = onGitHub(source)
  const { result, warnings } = await evaluate(source, { env, workingDirectory: folder })
  if (wanted === undefined || result === 'error') return 'none to tell'
  return result === wanted
    ? 'agrees'
    : warnings.length > 0
      ? 'in doubt'
      : `${source} is ${result}, not ${wanted}`
}

it("gives GitHub's verdict, an error or a doubt", async () => {
  const numRuns = Number(process.env.DIFFERENTIAL_RUNS ?? 2500)
  const sources = new Set(fc.sample(expression, { seed: 20261219, numRuns }))
  const found = []
  for (const source of sources) found.push(await differenceOf(source))
  const silent = found.filter((each) => !['agrees', 'in doubt', 'none to tell'].includes(each))
  expect(silent.sort((a, b) => a.length - b.length).slice(0, 60)).toEqual([])
  // An evaluator that refused everything would pass the test above.
  expect(found.filter((each) => each === 'agrees').length).toBeGreaterThan(sources.size / 8)
})
