import { describe, expect, it } from 'vitest'
import { evaluate } from '../../src/index.ts'
import { scratch, writeFiles } from '../support/scratch.js'

/** Far beyond the test's own time limit, so a wait that fails to end early fails the test. */
const FOR_EVER = { wait: '1h', env: {} }

describe('what ends a wait early', () => {
  it.each([
    ["'a' == 'b'", 'false'],
    ["env.STAGE == 'prod' and exists('a')", 'false'],
    ["not os(name=os.name) or github.ref == 'x'", 'false'],
    ['<available file="a" property="p"/><equals arg1="a" arg2="b"/>', 'false'],
    ['<fail unless="version"/>', 'false'],
    ["slow: exists('a')\nhopeless: false", 'false'],
    ["exists('.') and typo", 'error'],
    ["matches(read('here'), '(')", 'error'],
    ["slow: exists('a')\nwrong: 'a' < 'b'", 'error'],
    ["needed: true\nnice?: exists('a')", 'true'],
  ])('%j is %s without waiting', async (condition, result) => {
    const run = await evaluate(condition, { ...FOR_EVER, workingDirectory: scratch({ here: '' }) })
    expect(run).toMatchObject({ result, timedOut: false })
  })

  it.each([
    ["false or exists('late.json')"],
    ["json('late.json').count > 1"],
    ["json('early.json').count > 1"],
    ["json('half.json').count > 1"],
    ['<available file="late.json" property="p"/><isset property="p"/>'],
    ['<available file="late.json" property="p"/><fail unless="p"/>'],
    ['<available file="late.json" property="p"/><fail unless:set="p"/>'],
    ['<available file="late.json" property="p"/><property name="p" value="no"/><istrue value="${p}"/>'],
    ['<property file="late.properties"/><isfailure code="${status}"/>'],
    ['<property file="late.properties"/><expression>status == 3</expression>'],
  ])('%j goes on until the files are there', async (condition) => {
    const cwd = scratch({ 'early.json': '{}', 'half.json': '{"cou' })
    const json = '{"count":2}'
    const late = { 'late.json': json, 'early.json': json, 'half.json': json, 'late.properties': 'status=3' }
    const onLog = (line) => / {2}waiting/.test(line) && writeFiles(cwd, late)
    const run = await evaluate(condition, { ...FOR_EVER, workingDirectory: cwd, onLog })
    expect(run).toMatchObject({ result: 'true', attempts: 2 })
  })
})
