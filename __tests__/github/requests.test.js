// Against the real API, time goes to round trips, so the number of requests is pinned.
import { describe, expect, it } from 'vitest'
import { check, file, HEAD, onPull, OTHER, pull, times } from '../support/github/records.js'
import { countRequests, GATES, WAITS } from '../support/github/round-trips.js'
import { Refusal } from '../support/github/routes.js'
import { judge, verdict } from '../support/github/stand-in.js'

const paths = ({ requests }) => requests.map(({ url }) => url.replace(/^\/repos\/octo\/app\/|\?.*/g, ''))

describe.concurrent('typical gates', () => {
  it.each([
    ['`changed(…)` on a pull request', 1, 1],
    ['Five entries with `changed(…)`', 1, 1],
    ['`checks()`', 3, 3],
    ["The README's release gate", 8, 7],
  ])('%s makes %i requests, of which %i count', async (name, requests, charged) => {
    expect(await countRequests(GATES[name], { fromMinute: 30 })).toMatchObject({ requests, charged })
  })

  it("a 30-minute wait of the README's release gate stays far below the token's 1,000 requests", async () => {
    const counts = await countRequests(WAITS["The README's release gate"], { fromMinute: 0 })
    expect(counts).toMatchObject({ requests: 344, charged: 174 })
  }, 180_000)
})

describe.concurrent('entries that make the same request', () => {
  const source = times(6, (n) => `t${n}: tag('v1')`).join('\n')

  it('share it while it is queued', async () => {
    // The first request may leave before the other entries have come to theirs.
    const intercept = () => new Promise((resolve) => setTimeout(resolve, 500))
    const report = await judge({ tags: ['v1'], intercept }, source)
    expect(report).toMatchObject(verdict('true'))
    expect(report.requests.length).toBeLessThanOrEqual(2)
  })

  it('do not share a failure', async () => {
    let failures = 1
    const repo = {
      tags: ['v1'],
      intercept() {
        if (failures-- > 0) throw new Refusal(502, 'Bad Gateway')
      },
    }
    expect(await judge(repo, source)).toMatchObject(verdict('true'))
  })
})

describe.concurrent('a second checks() reads again', () => {
  /** The check is green for the first reading of three requests, and has failed in any later one. */
  function failingLater() {
    let count = 0
    const repo = {
      intercept: () => void (repo.checkRuns = [check('test', ++count > 3 ? 'failure' : 'success')]),
    }
    return repo
  }
  const program = `command('${process.execPath}', '-v')`

  it.each([
    ['after a program', `checks('test') and ${program} and checks()`],
    ['for another scope', "checks('test') and checks(since='2020-01-01')"],
    ['for another commit', `checks('test') and checks(ref='${OTHER}')`],
  ])('%s', async (_, source) => {
    expect(await judge(failingLater(), source)).toMatchObject({ result: 'false', requests: { length: 6 } })
  })

  it('after a program that follows a final verdict', async () => {
    const repo = { checkRuns: [check('test', 'failure'), check('lint', 'success')] }
    const source = `checks('lint') and not checks('test') and ${program} and checks('lint')`
    const { result, requests } = await judge(repo, source)
    expect([result, requests.length >= 6]).toEqual(['true', true])
  })
})

describe.concurrent("changed() reads the pull request's head", () => {
  const [kept, removed] = [file('src/a.js'), file('src/z.js', 'removed')]
  const [FILES, PULL] = ['pulls/7/files', 'pulls/7']

  it.each([
    ['not where the files are linked at the head of the event', [removed, kept], 2, [FILES]],
    ['where the last file is linked at the base', [kept, removed], 2, [FILES, PULL]],
    ['where a file has no link', [{ ...kept, blob_url: 'https://github.test/' }], 1, [FILES, PULL]],
    ['where the event counts other files', [kept], 2, [FILES, PULL]],
  ])('%s', async (_, files, changed_files, expected) => {
    const report = await judge({ pulls: [pull({ files })] }, "changed('src/**')", onPull({ changed_files }))
    expect([report.result, paths(report)]).toEqual(['true', expected])
  })

  it("where it has moved on, though a file's name looks like a link", async () => {
    const link = `https://github.test/octo/app/blob/${OTHER}/blob/${HEAD}/a`
    const repo = {
      pulls: [pull({ head: { sha: OTHER }, files: [{ ...file(`blob/${HEAD}/a`), blob_url: link }] })],
      comparisons: { [`main...${HEAD}`]: { status: 'ahead', files: [kept] } },
    }
    expect(await judge(repo, "changed('src/**')", onPull({ changed_files: 1 }))).toMatchObject(
      verdict('true'),
    )
  })

  it("and lists the event's files again only after a failure", async () => {
    let failures = 1
    const repo = {
      pulls: [pull({ files: [kept] })],
      intercept() {
        if (failures-- > 0) throw new Refusal(502, 'Bad Gateway')
      },
    }
    const options = { ...onPull({ changed_files: 1 }), wait: '50s', interval: '20ms' }
    const report = await judge(repo, "changed('docs/**') or changed('src/**')", options)
    expect([report.result, paths(report)]).toEqual(['true', [FILES, FILES]])
  })
})
