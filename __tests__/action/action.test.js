import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { parse } from 'yaml'
import { ROOT, runAction } from '../support/run.js'
import { scratch } from '../support/scratch.js'
import { actionErrors, workflowErrors } from '../support/workflows.js'

const read = (name) => fs.readFileSync(path.join(ROOT, name), 'utf8')

describe('action.yml and the workflow', () => {
  it("satisfy GitHub's parser, which does object to mistakes", () => {
    expect(actionErrors(read('action.yml'))).toEqual([])
    expect(workflowErrors(read('.github/workflows/ci.yml'))).toEqual([])
    expect(actionErrors(read('action.yml').replace('main:', 'mian:'))).not.toEqual([])
    expect(workflowErrors(read('.github/workflows/ci.yml').replace('runs-on', 'runs-in'))).not.toEqual([])
  })

  it('declares the outputs that a run sets', async () => {
    const { outputs } = await runAction(
      { condition: 'own: true', start: 'exit 0' },
      { env: { RUNNER_TEMP: scratch() } },
    )
    const declared = Object.keys(parse(read('action.yml')).outputs)
    expect(Object.keys(outputs).sort()).toEqual([...declared, 'own'].sort())
  })
})

describe.concurrent('verdicts', () => {
  it('passes a true condition, without an annotation or a summary', async () => {
    const run = await runAction("'a' == 'a'")
    expect(run).toMatchObject({ status: 0, commands: [], summary: '' })
    expect(run.outputs).toMatchObject({
      result: 'true',
      'timed-out': 'false',
      attempts: '1',
      failed: '[]',
      properties: '{}',
    })
    expect(run.outputs['elapsed-ms']).toMatch(/^\d+$/)
  })

  it('fails a false one, with the deciding reason in one annotation and the tree in the log', async () => {
    const run = await runAction("true and ('a' == 'b' or isset(nope)) and exists('x')")
    expect(run).toMatchObject({ status: 1, result: 'false' })
    expect(run.reason).toBe("'a' == 'b' is false: 'a' differs from 'b'; isset nope is not set")
    expect(run.errors.map(({ message }) => message)).toEqual([run.reason])
    expect(run.log).toContain(
      [
        '✗ and',
        '  ✓ true',
        '  ✗ or',
        "    ✗ 'a' == 'b' is false: 'a' differs from 'b'",
        '    ✗ isset nope is not set',
        '  - exists x (not evaluated)',
      ].join('\n'),
    )
    expect(run.summary).toContain('isset nope is not set')
    expect(JSON.parse(run.outputs.report).checks[0].explanation.children.map(({ result }) => result)).toEqual(
      ['true', 'false', 'skipped'],
    )
  })

  it('lets false through with fail-on-false: false, but never an error', async () => {
    expect(await runAction({ condition: 'false', 'fail-on-false': false })).toMatchObject({
      status: 0,
      result: 'false',
      errors: [],
    })
    for (const condition of [
      "read('absent') == ''",
      "not (read('absent') == 'x')",
      "read('absent') == '' or true",
    ]) {
      expect(await runAction({ condition, 'fail-on-false': false })).toMatchObject({
        status: 1,
        result: 'error',
        reason: 'absent does not exist',
      })
    }
  })

  it('writes the summary as the input says', async () => {
    expect((await runAction({ condition: 'true', summary: true })).summary).toContain('Passed')
    expect((await runAction({ condition: 'a: false', summary: false })).summary).toBe('')
  })

  it('takes the default of every input that is empty', async () => {
    const empty = Object.fromEntries(Object.keys(parse(read('action.yml')).inputs).map((name) => [name, '']))
    expect(await runAction({ ...empty, condition: 'false' })).toMatchObject({ status: 1, result: 'false' })
  })
})

describe.concurrent('bad input gives one clear error', () => {
  it.each([
    [{}, /no condition: give condition or file/],
    [{ condition: 'true', file: 'gate.txt' }, /either condition or file, not both/],
    [{ condition: ' \n ' }, /source is empty/],
    [{ condition: '# a comment\n  # another' }, /only comments/],
    [{ condition: '<!-- a comment -->' }, /no condition here/],
    [{ condition: '<project/>' }, /nothing here decides a result/],
    [{ condition: '<property name="a" value="b"/>' }, /nothing here decides a result/],
    [{ condition: 'a:\nb: true' }, /no condition here \(line 1, column 3\)/],
    [{ file: 'empty.txt' }, /source is empty/],
    [{ file: 'absent.txt' }, /absent.txt does not exist/],
    [{ file: '.' }, /is a folder/],
    [{ condition: 'true', wait: 'soon' }, /^wait: 'soon' is not a duration/],
    [{ condition: 'true', wait: '-5' }, /^wait: '-5' is not a duration/],
    [{ condition: 'true', interval: '5 minutes' }, /^interval: /],
    [{ condition: 'true', 'stable-for': '1x' }, /^stable-for: /],
    [{ condition: 'true', 'fail-on-false': 'maybe' }, /^fail-on-false: 'maybe' is not true or false/],
    [{ condition: 'true', summary: '2' }, /^summary: /],
    [
      { condition: '<and><or></and>' },
      /found <\/and>, but <or> from line 1 is still open \(line 1, column 10\)/,
    ],
    [{ condition: 'true', properties: 'a=1\nloose' }, /properties, line 2: expected name=value/],
    [{ condition: 'true', 'properties-file': 'absent' }, /properties-file absent does not exist/],
    [
      { condition: "not exists('a')", 'working-directory': 'absent' },
      /working-directory: .*absent does not exist/,
    ],
    [{ condition: 'true', target: 'check' }, /target needs an Ant project/],
    [{ condition: 'true', plugins: 'absent.js' }, /plugin absent.js does not exist/],
  ])('%j', async (inputs, message) => {
    const run = await runAction(
      { 'fail-on-false': false, ...inputs },
      { cwd: scratch({ 'gate.txt': 'true', 'empty.txt': '' }) },
    )
    expect(run).toMatchObject({ status: 1, result: 'error', stderr: '' })
    expect(run.errors).toHaveLength(1)
    expect(run.errors[0].message).toMatch(message)
    expect(run.log).not.toMatch(/\n\s+at /)
  })

  it('with the file, line and column of a source in a file', async () => {
    const cwd = scratch({
      'ci/gate.xml': '<and>\n  <equls arg1="a" arg2="a"/>\n</and>',
      'ci/list.txt': 'a: true\nb: false\n',
    })
    const mistake = await runAction({ file: 'ci/gate.xml' }, { cwd })
    expect(mistake.errors).toMatchObject([{ file: 'ci/gate.xml', line: '2', col: '3' }])
    expect(mistake.reason).toBe('unknown element <equls>; did you mean equals?')
    expect(mistake.log).toContain('  2 |   <equls arg1="a" arg2="a"/>\n    |   ^')
    expect((await runAction({ file: 'list.txt', 'working-directory': 'ci' }, { cwd })).errors).toMatchObject([
      { file: 'ci/list.txt', line: '2' },
    ])
  })
})

describe.concurrent('properties', () => {
  it('splits at the first =, keeps backslashes, and wins over the file and the source', async () => {
    const cwd = scratch({ 'app.properties': 'a=file\nb=file\nboth=${a}+${b}\n' })
    const condition = `<property name="b" value="source"/><expression>a == 'x=C:\\new' and b == 'file' and both == 'x=C:\\new+file' and spaced == 'v'</expression>`
    const run = await runAction(
      {
        condition,
        properties: '# note\r\na=x=C:\\new\r\n\r\nspaced = v',
        'properties-file': 'app.properties',
      },
      { cwd },
    )
    expect(run.result, run.log).toBe('true')
  })
})

describe.concurrent('checklists', () => {
  it('evaluates every entry, and gives each an output and a row', async () => {
    const condition = `
      # what the build needs
      first: false
      long-one: true and
        # within an entry
        true
      xml:
        <and>
          <istrue value="yes"/>
        </and>
      advice?: 1 > 2
      last: false`
    const run = await runAction(condition)
    expect(run.outputs).toMatchObject({
      result: 'false',
      first: 'false',
      'long-one': 'true',
      xml: 'true',
      advice: 'false',
      last: 'false',
      failed: '["first","last"]',
    })
    expect(run.errors).toHaveLength(1)
    expect(run.warnings).toMatchObject([{ message: 'advice: 1 > 2 is false: 1 is below 2' }])
    expect(run.summary.match(/<tr><td>/g)).toHaveLength(5)
  })

  it('passes with an advisory entry that is false, but not with one that is an error', async () => {
    expect(await runAction('a: true\nb?: false')).toMatchObject({
      status: 0,
      result: 'true',
      reason: '1 of 2 checks passed; advisory, not met: b',
    })
    expect(await runAction("a: true\nb?: read('absent') == ''")).toMatchObject({
      status: 1,
      outputs: { result: 'error', a: 'true', b: 'error' },
    })
  })

  it.each([
    ['result: true', /cannot be named result/],
    ['Timed-Out: true', /cannot be named Timed-Out/],
    ['a: true\nA: true', /another check has that name/],
    ['<and id="reason"/>', /cannot be named reason/],
    ['<and id="a=b"/>', /cannot be named a=b/],
    ['a: true\nand false', /indent this line more deeply/],
    ['a: true\n  b: true', /in the same column/],
  ])('refuses %j', async (condition, message) => {
    expect(await runAction(condition)).toMatchObject({
      result: 'error',
      reason: expect.stringMatching(message),
    })
  })

  it('runs nothing if any entry has an unknown name', async () => {
    const run = await runAction('a: <echo message="ran"/><and/>\nb: true or exsts("x")')
    expect(run.reason).toBe('unknown function exsts; did you mean exists?')
    expect(run.log).not.toContain('[echo]')
  })
})

describe.concurrent('XML statements', () => {
  it('sets outputs without failing, where there is no check', async () => {
    const run = await runAction(`
      <property name="secret" value="hidden"/>
      <condition property="yes"><and/></condition>
      <condition property="no"><or/></condition>
      <condition property="pick" value="a" else="b"><or/></condition>
      <condition property="result" value="forged"><and/></condition>`)
    expect(run).toMatchObject({ status: 0, result: 'false', outputs: { yes: 'true', pick: 'b' } })
    expect(Object.keys(run.outputs)).not.toEqual(expect.arrayContaining(['no']))
    expect(JSON.parse(run.outputs.properties)).toEqual({ yes: 'true', pick: 'b', result: 'forged' })
    expect(run.everything).not.toContain('hidden')
    expect(
      (await runAction({ condition: '<condition property="p"><or/></condition>', 'fail-on-false': true }))
        .status,
    ).toBe(1)
  })

  it('judges only the checks, where there are any', async () => {
    expect(await runAction('<condition property="p"><or/></condition><fail if="p"/>')).toMatchObject({
      status: 0,
      result: 'true',
    })
    expect(await runAction('<or id="one"/><and id="two"/>')).toMatchObject({
      status: 1,
      outputs: { one: 'false', two: 'true', failed: '["one"]' },
    })
  })

  it('counts a <fail> in a block that is ruled out as a check that did not fire', async () => {
    const condition = '<sequential if:set="release"><fail unless="version"/></sequential>'
    expect(await runAction(condition)).toMatchObject({ status: 0, result: 'true' })
    expect(await runAction({ condition, properties: 'release=1' })).toMatchObject({
      status: 1,
      result: 'false',
    })
  })

  it('stops at a <fail> that fires', async () => {
    const run = await runAction(
      '<echo>before</echo><fail unless="version">Give a version.</fail><echo>after</echo>',
    )
    expect(run).toMatchObject({ status: 1, result: 'false', reason: 'Give a version. (unless=version)' })
    expect(run.log).toContain('[echo] before')
    expect(run.log).not.toContain('after')
  })

  it('runs nothing if a later statement is unknown', async () => {
    const run = await runAction('<echo>ran</echo><or><and/><os famly="unix"/></or>')
    expect(run.reason).toBe('<os> has no attribute famly; did you mean family?')
    expect(run.log).not.toContain('[echo]')
  })
})
