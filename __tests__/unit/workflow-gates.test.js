import { describe, expect, it } from 'vitest'
import { expressionsIn, expressionsInIf, referencesIn } from '../../src/workflows/expressions.js'
import { gatesOf, readWorkflow } from '../../src/workflows/gates.js'
import { scratch } from '../support/scratch.js'

const read = (text) => readWorkflow({ text })
const texts = (entries) => Object.fromEntries(Array.from(entries, ([name, { value }]) => [name, value.text]))

describe('a workflow', () => {
  it.each([
    ['on: push', { push: undefined }],
    ['on: [push, release]', { push: undefined, release: undefined }],
    ['on:\n  push:\n  release: { types: [published] }', { push: undefined, release: 'map' }],
    ['', {}],
  ])('has the triggers of %j', (text, expected) => {
    const kinds = Array.from(read(text).triggers, ([name, node]) => [name, node?.kind])
    expect(Object.fromEntries(kinds)).toStrictEqual(expected)
  })

  it('lists steps in order, through parallel groups, and takes any shape', () => {
    const { jobs, isAction } = read(`jobs:
      a: { steps: [{ id: one }, { parallel: [{ id: two }, { parallel: [{ id: three }] }] }, odd, { id: four }] }
      b: { uses: ./.github/workflows/other.yml }
      c: odd`)
    expect(isAction).toBe(false)
    expect(jobs.map(({ steps }) => steps.map(({ job, index, id }) => `${job.id} ${index} ${id}`))).toEqual([
      ['a 0 one', 'a 1 two', 'a 2 three', 'a 3 undefined', 'a 4 four'],
      [],
      [],
    ])
  })

  it('reads a composite action as one job', () => {
    const action = read('runs: { using: composite, steps: [{ uses: a/antgate@v1 }] }')
    expect([action.isAction, gatesOf(action, '.').length]).toEqual([true, 1])
  })

  it('gives a gate its inputs and the env of every level', () => {
    const workflow = read(`
      env: { A: workflow, B: workflow, C: workflow }
      jobs:
        a:
          env: { B: job, C: job }
          steps: [{ uses: a/antgate@v1, env: { C: step }, with: { Condition: x } }]`)
    const [gate] = gatesOf(workflow, '.')
    expect(texts(gate.inputs)).toEqual({ condition: 'x' })
    expect(texts(gate.env)).toEqual({ A: 'workflow', B: 'job', C: 'step' })
  })

  it.each([
    ['acme/antgate@v1', true],
    ['Acme/AntGate@feature/x', true],
    ['https://codeberg.org/acme/antgate@v1', true],
    ['acme/antgate-extras@v1', false],
    ['antgate/other@v1', false],
    ['acme/antgate/other@v1', false],
    ['docker://acme/antgate@sha256:0', false],
    ['./', true],
    ['./vendored', true],
    ['./missing/antgate/', true],
    ['./missing', false],
    ['./wrapper/antgate', false],
    ['./broken', false],
  ])('knows whether %s is a gate', (uses, expected) => {
    const root = scratch({
      'action.yml': 'name: antgate',
      'vendored/action.yaml': 'name: "Antgate"',
      'wrapper/antgate/action.yml': 'name: Runs antgate',
      'broken/action.yml': 'name: [antgate',
    })
    expect(gatesOf(read(`jobs: { a: { steps: [{ uses: '${uses}' }] } }`), root)).toHaveLength(
      Number(expected),
    )
  })
})

describe('${{ }}', () => {
  it('is found with its offsets, and not closed between quotes', () => {
    const text = "a ${{ format('{0}}}', env.A) }} b ${{github.sha}}"
    expect(expressionsIn({ text }).map(({ start, end, error }) => [text.slice(start, end), error])).toEqual([
      ["${{ format('{0}}}', env.A) }}", undefined],
      ['${{github.sha}}', undefined],
    ])
  })

  it.each([
    ['${{ env.A', 'it is not closed'],
    ['${{ }}', 'it is empty'],
    ['${{ input.a }}', "Unrecognized named-value: 'input'"],
    ['${{ 1 + }}', "Unexpected symbol: '+'"],
    [`\${{ '${'a'.repeat(30_000)}' }}`, 'it is too long'],
  ])('says what is wrong (%#)', (text, error) => {
    expect(expressionsIn({ text })).toMatchObject([{ error }])
  })

  it('lists what an if: reads, with or without the braces', () => {
    const body = "always() && !Steps.is.outputs['docs'] ||\n  contains(needs.*.result, matrix[inputs.key].a)"
    for (const text of [body, `\${{ ${body} }}`]) {
      const found = expressionsInIf({ text }).flatMap(referencesIn)
      expect(found.map(({ path, offset }) => [path.join('.'), text.slice(offset, offset + 5)])).toEqual([
        ['steps.is.outputs.docs', 'Steps'],
        ['needs', 'needs'],
        ['matrix', 'matri'],
        ['inputs.key', 'input'],
      ])
    }
  })
})
