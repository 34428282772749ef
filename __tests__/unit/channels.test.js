import { describe, expect, it } from 'vitest'
import { show } from '../support/channels.js'
import { scratch } from '../support/scratch.js'

describe('a variable', () => {
  const VALUE = 'swordfish-4711'
  const showing = (name) =>
    show(`<echo message="\${env.${name}}"/><equals arg1="\${env.${name}}" arg2="x"/>`, {
      env: { [name]: VALUE },
    })

  it.each(
    'API_KEY APIKEY STRIPE_API_KEY api_key API_KEY_2 PRIVATE_KEY AWS_ACCESS_KEY_ID NPM_TOKEN SECRET DB_PASSWORD PASSWD MYSQL_PWD DB_PASS CREDENTIAL GCP_CREDENTIALS'.split(
      ' ',
    ),
  )('named %s is shown nowhere', async (name) => {
    const step = await showing(name)
    expect(step.log).toContain('***')
    expect(step.everything).not.toContain(VALUE)
  })

  it.each(['STAGE', 'PWD', 'OLDPWD', 'CACHE_KEY', 'BYPASS', 'TOKENIZER'])(
    'named %s is shown in the log',
    async (name) => {
      expect((await showing(name)).log).toContain(`'${VALUE}'`)
    },
  )
})

describe('the output of a check that ran twice', () => {
  const twice = (first, second) =>
    `<macrodef name="m"><attribute name="it"/><sequential><istrue id="ok" value="@{it}"/></sequential></macrodef>
     <m it="${first}"/><m it="${second}"/>`

  it.each([
    [false, true, 'false'],
    [true, false, 'false'],
    [true, true, 'true'],
  ])('with %s and then %s, is %s', async (first, second, result) => {
    const { report, outputs } = await show(twice(first, second))
    expect(report.checks.map((check) => [check.name, check.result])).toEqual([
      ['ok', `${first}`],
      ['ok', `${second}`],
    ])
    expect(outputs).toMatchObject({ result, ok: result, passed: result === 'true' ? '["ok"]' : '[]' })
  })
})

describe('the summary', () => {
  it.each([
    ['[click](http://127.0.0.1/)', '[click]&#40;http://127.0.0.1/)'],
    ['![](a) ![](b)', '![]&#40;a) ![]&#40;b)'],
    ['<img src=x>', '&lt;img src=x>'],
    ['&lt; &#60; a & b', '&amp;lt; &amp;#60; a & b'],
  ])('shows %s from a file as text', async (text, shown) => {
    const workingDirectory = scratch({ title: text })
    const { summary } = await show("read('title') == 'x' or false", { workingDirectory })
    expect(summary).toContain(shown)
    expect(summary).not.toContain(text)
  })
})
