import fs from 'node:fs'
import path from 'node:path'
import { beforeAll, expect, it } from 'vitest'
import { describeWith } from '../support/needs.js'
import { runAction } from '../support/run.js'
import { scratch } from '../support/scratch.js'

const PAGE = '/usr/share/doc/ant/manual/Tasks/conditions.html'
const ENTITIES = { lt: '<', gt: '>', quot: '"', amp: '&' }

const examples = () =>
  [...fs.readFileSync(PAGE, 'utf8').matchAll(/<pre>(.*?)<\/pre>/gs)].map(([, html]) =>
    html.replace(/&(\w+);/g, (_, name) => ENTITIES[name]).replaceAll('ibiblio.org', '127.0.0.1'),
  )

/** A piece of text that singles the example out, the properties that it gets, and the result. */
const RUNS = [
  ['<istrue value="${someproperty}"', 'someproperty=yes', 'false'],
  ['<isfalse value="${someproperty}"', 'someproperty=no', 'true'],
  ['<isfalse value="${someproperty}"', 'someproperty=yes', 'false'],
  ['<isfileselected', '', 'true'],
  ['<typefound', '', 'false'],
  ['<scriptcondition', '', 'false'],
  ['features/namespaces', '', 'true'],
  ['features/validation/schema', '', 'false'],
  ['noNamespaceSchemaLocation', '', 'true'],
  ['<isreachable url', '', 'true'],
  ['<isreachable host', '', 'true'],
  ['<length string', '', 'true'],
  ['<length file', '', 'true'],
  ['<resourcecount', '', 'true', '<fileset id="myresourcecollection" dir="."/>'],
  ['<hasmethod', '', 'true'],
  ['legal-password', 'user-input=pass1', 'true'],
  ['legal-password', 'user-input=pass', 'false'],
  ['^a.b$', 'input=a-b', 'true'],
  ['^a.b$', 'input=ab', 'false'],
  ['date.pattern', 'today=18-12-2026', 'true'],
  ['date.pattern', 'today=2026-12-18', 'false'],
  ['singleline="true"', '', 'true'],
  ['<hasfreespace', '', 'false'],
  ['<islastmodified', 'file=foo', 'true'],
  ['<islastmodified', 'file=a.xml', 'false'],
  ['<resourceexists', 'file=foo', 'true'],
  ['<resourceexists', 'file=bar', 'false'],
  ['<javaversion', '', 'true'],
]

describeWith([PAGE, 'java'], "the examples on the conditions page of Ant's manual", () => {
  const cwd = scratch({ 'a.xml': '<a/>', foo: 'content' })
  const written = new Date('2000-06-28T14:02:00Z')
  beforeAll(() => fs.utimesSync(path.join(cwd, 'a.xml'), written, written))

  it('are all run here', () => {
    expect(examples().filter((example) => !RUNS.some(([piece]) => example.includes(piece)))).toEqual([])
  })

  it.each(RUNS)('%s with [%s] is %s', async (piece, properties, expected, definitions = '') => {
    const matching = examples().filter((example) => example.includes(piece))
    expect(matching).toHaveLength(1)
    const inputs = { condition: definitions + matching[0], properties }
    const { result, reason } = await runAction(inputs, { cwd, env: { TZ: 'UTC' } })
    expect(result, reason).toBe(expected)
  })
})
