import { describe, expect, it } from 'vitest'
import { runAction, runCli } from '../support/run.js'

const macro = (name, inside, body) =>
  `<macrodef name="${name}">${inside}<sequential>${body}</sequential></macrodef>`
const NEED = macro('need', '<attribute name="it"/>', '<fail unless="@{it}" message="Give @{it}."/>')

describe('definitions', () => {
  it.each([
    [`${NEED}<need it="basedir"/><need it="version"/>`, 'false', 'Give version.'],
    [`${NEED}<need/>`, 'error', '<need> needs it'],
    [`${NEED}<need it="a" itt="b"/>`, 'error', '<need> has no attribute itt'],
    [`${NEED}<need it="a"><x/></need>`, 'error', '<need> takes no nested <x>'],
    [`${macro('m', '', '<m/>')}<m/>`, 'error', 'deeper than the limit'],
    [
      `${macro('m', '<attribute name="a"/>', '<m a="@{a}@{a}"/>')}<m a="x"/>`,
      'error',
      'more than the limit of 8 MiB',
    ],
    ['<presetdef name="dir"><available type="dir"/></presetdef><dir file="none"/>', 'false', 'none'],
    [
      '<taskdef name="t" classname="org.apache.tools.ant.taskdefs.Mkdir"/><t dir="x"/><and/>',
      'error',
      'does not run it',
    ],
    ['<typedef name="t" classname="no.Such"/><and/>', 'error', 'cannot define t, as class no.Such is not'],
    [
      '<typedef name="t" classname="no.Such" onerror="ignore"/><not><t/></not>',
      'error',
      '<t> cannot be used',
    ],
    [
      '<not xmlns:e="antlib:org.example"><e:it/></not>',
      'error',
      'unknown element <it> of antlib:org.example',
    ],
  ])('%s is %s', async (condition, result, reason) => {
    const step = await runAction(condition)
    expect(step.result, step.log).toBe(result)
    expect(step.reason).toContain(reason)
  })

  it('makes outputs of what a macro decides', async () => {
    const body = '<condition property="has-@{it}" else="false"><isset property="@{it}"/></condition>'
    const { outputs } = await runAction(
      `${macro('has', '<attribute name="it"/>', body)}<has it="basedir"/><has it="x"/>`,
    )
    expect(outputs).toMatchObject({ 'has-basedir': 'true', 'has-x': 'false' })
  })

  it('keeps text from the event as data through nested macros', async () => {
    const condition = `${macro('inner', '<attribute name="a"/>', '<equals arg1="@{a}" arg2="${github.event.title}"/>')}
      ${macro('outer', '<attribute name="a"/>', '<inner a="@{a}"/>')}<outer a="\${github.event.title}"/>`
    const step = await runAction(condition, { event: { title: '${env.HOME} $$ ${{ @{a}' } })
    expect(step.result, step.log).toBe('true')
  })

  it('ends macros that call each other without end at the deadline', async () => {
    const levels = Array.from({ length: 40 }, (_, n) => macro(`m${n + 1}`, '', `<m${n}/><m${n}/>`))
    const step = await runAction({
      condition: `${macro('m0', '', '')}${levels.join('')}<m40/><and/>`,
      wait: '1s',
    })
    expect([step.result, step.outputs['timed-out']]).toEqual(['false', 'true'])
  })

  it('only warns of a missing antlib, as Ant does', async () => {
    const { result, warnings } = await runAction('<taskdef resource="org/example/absent/antlib.xml"/><and/>')
    expect([result, warnings.length]).toEqual(['true', 1])
  })

  it('lets defined names through --validate, and no others', async () => {
    expect((await runCli(['--validate', `${NEED}<need it="a"/>`])).status).toBe(0)
    expect((await runCli(['--validate', `${NEED}<ned it="a"/>`])).status).toBe(2)
  })
})
