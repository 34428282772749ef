import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { defineCondition, evaluate } from '../../src/index.js'
import { scratch } from '../support/scratch.js'

const folder = scratch({
  'more.xml': '<project><fail><condition><not><checks/></not></condition></fail></project>',
})
const judge = (source, assume, options) =>
  evaluate(source, { assume, env: {}, workingDirectory: folder, strict: true, ...options })

defineCondition({ name: 'paged', summary: 'Somebody is being paged.', evaluate: () => true })

describe('an assumption', () => {
  it.each([
    ['checks()', { checks: true }],
    ["not checks('lint')", { CHECKS: 'false' }],
    ['not paged()', { paged: false }],
    ['<checks/>', { checks: 'true' }],
    ['<project><import file="more.xml"/></project>', { checks: true }],
    ['approvals() > 9', { approvals: '10' }],
    ['<approvals count="2"/>', { approvals: true }],
    ["size('a') == 2048", { size: '2K' }],
    ["versionOf('a') == '1.10' and versionOf('a') != '1.1'", { versionOf: '1.10' }],
    ['"v${latestTag()}" == \'v1\'', { latestTag: 1 }],
    ['latestRelease() == null', { latestRelease: null }],
    ["labels() == ['a', 'b c']", { labels: 'a, b c' }],
    ["labels() == ['a, b']", { labels: ['a, b'] }],
    ['count(labels()) == 0', { labels: '' }],
    ["all(commits(), c => c.subject == 'fix')", { commits: [{ subject: 'fix' }] }],
    ["json('a').b.c == 2", { json: { b: { c: 2 } } }],
    ["json(url('http://127.0.0.1:1')).status == 'UP'", { url: '{"status":"UP"}' }],
    ["command('none') == '1.0' and json(command('none')) == 1", { command: '1.0' }],
    ["now().weekday == 'Friday' and now('Asia/Tokyo').hour == 8", { now: '2027-01-08T23:00Z' }],
    ["now('Europe/Berlin') == '2027-03-28T00:30Z'", { now: '2027-03-28T01:30' }],
    ['now().year == 2000', { now: new Date('2000-06-01') }],
    // The checker would work these out, and refuse the second.
    ["semver('1.0.0') > '1.9.0'", { semver: '1.10.0' }],
    ["number(lower('A')) == 1", { lower: '1' }],
    ["limit = 'none'\nok: limit > 1", { limit: '2' }],
    ['ci: unknown(1 +  x)\nafter: ci', { ci: true }],
    ['ci: <checks/>', { ci: true }],
    ["v = semver(latestTag())\nok: v > '1.9.0' and v.minor == 10", { v: '1.10.0' }],
    ["t = now('Europe/Berlin')\nok: t.hour == 9", { t: '2027-01-08T08:00Z' }],
    ["d = now().weekday\nok: d > 'Monday'", { d: 'fri' }],
    ['n = issues()\nok: n + 1 == 3', { n: '2' }],
    ["tag: not tag('v1')", { tag: true }],
    ["tag: not tag('v1')", { 'tag()': false }],
    ['approvals: approvals() >= 2', { approvals: 2 }],
  ])('makes %j pass with %j', async (source, assume) => {
    const report = await judge(source, assume)
    const [name] = Object.keys(assume)
    expect(report, report.reason).toMatchObject({ result: 'true', assumed: [name], warnings: [] })
    expect(report.reason).toContain(`this pass rests on what is assumed: ${name}`)
  })

  it.each([
    ['checks()', { check: true }, 'has no function or entry check; did you mean checks?'],
    ['ready: true', { redy: true }, 'did you mean ready?'],
    ['true', { checks: true }, 'has no function or entry checks'],
    ['<os family="unix"/>', { checks: true }, 'has no function or entry checks'],
    ['true or checks()', { checks: 'maybe' }, 'assume checks: it must be true or false'],
    ['ci: true', { ci: '' }, 'assume ci: it must be true or false'],
    ['approvals() > 1', { approvals: true }, "'true' is not a number"],
    ['count(labels()) > 1', { labels: '[1]' }, 'it must be JSON for a list of text'],
    ['count(commits()) > 1', { commits: 'a' }, 'it must be JSON for a list of'],
    ['now().hour > 1', { now: 'noon' }, 'is not a date'],
    ["published(npm=json('none.json').name)", { published: true }, 'none.json does not exist'],
    ['true', 'checks=true', 'the option assume must be a plain object'],
    ['true', { checks: () => true }, 'checks in the option assume must be'],
  ])('is an error in %j with %j', async (source, assume, reason) => {
    expect(await judge(source, assume)).toMatchObject({
      result: 'error',
      reason: expect.stringContaining(reason),
    })
  })

  it('that matches nothing is refused before anything runs', async () => {
    const source = `command('${process.execPath}', '-e', 'fs.writeFileSync("ran", "")')`
    expect((await judge(source, { comand: true })).result).toBe('error')
    expect(fs.existsSync(path.join(folder, 'ran'))).toBe(false)
  })

  it('is marked where it stands, and keeps the else and the outputs', async () => {
    const source =
      "v = versionOf('a')\nci: checks() else 'Mend it.'\nok: approvals() > 1\nfree: true or paged()"
    const report = await judge(source, { v: '2', ci: false, approvals: 2, paged: true, other: undefined })
    expect(report).toMatchObject({ result: 'false', values: { v: '2' }, failed: ['ci'] })
    expect(report.assumed.toSorted()).toEqual(['approvals', 'ci', 'v'])
    expect(report.checks.slice(0, 3)).toMatchObject([
      { reason: "is '2' (v is assumed)" },
      { reason: 'checks() is assumed to be false', message: 'Mend it.' },
      { reason: expect.stringContaining('(approvals is assumed)') },
    ])
  })

  it.each([
    ['checks()', { checks: false }],
    ['approvals() > 1', { approvals: 0 }],
  ])('ends a wait for %s at once', async (source, assume) => {
    expect(await judge(source, assume, { wait: '50s' })).toMatchObject({ result: 'false', attempts: 1 })
  })

  it('reaches abort-if, and no later evaluation', async () => {
    expect((await judge('true', { paged: false }, { abortIf: 'paged()' })).result).toBe('true')
    expect(await judge('paged()')).toMatchObject({ result: 'true', assumed: undefined })
  })
})
