import http from 'node:http'
import { describe, expect, it, onTestFinished } from 'vitest'
import { runNetworkProbe } from '../../src/engine/waiting/network.ts'
import { REMOTE_PACE } from '../../src/engine/waiting/pace.ts'
import { waitUntil } from '../../src/engine/waiting/waiting.ts'
import { evaluate } from '../../src/index.ts'
import { after, NEVER, onFakeClock } from '../support/fake-clock.js'
import { listen } from '../support/listen.js'

/** The pauses between the attempts of a wait that never passes. `attempt(scope, index)` is the work of each. */
const pausesOf = (options, attempt = () => {}) =>
  onFakeClock(async (elapsed) => {
    const [began, ended] = [[], []]
    const no = { result: 'false', final: false }
    const run = async (scope) => {
      await attempt(scope, began.push(elapsed()) - 1)
      ended.push(elapsed())
      return no
    }
    await waitUntil((scope) => ({ done: run(scope), soFar: () => no }), options)
    return began.slice(1).map((time, index) => time - ended[index])
  })
const demand = (demandedMs) => ({ shortestMs: 0, longestMs: 0, demandedMs })

describe('the pause between attempts', () => {
  it('is 10 ms, or 5 ms for each entry that waits', async () => {
    expect(await pausesOf({ timeoutMs: 35 })).toEqual([10, 10, 10])
    expect(await pausesOf({ timeoutMs: 170, concurrentWaits: () => 10 })).toEqual([50, 50, 50])
  })

  it('grows from 200 ms to 2 s for another host, and leaves room for a last attempt', async () => {
    const pauses = await pausesOf({ timeoutMs: 30_000 }, (scope) => scope.pace(REMOTE_PACE))
    expect([pauses[0], pauses[10], pauses[11], Math.max(...pauses)]).toEqual([200, 200, 220, 2000])
    expect(pauses.reduce((sum, pause) => sum + pause)).toBeCloseTo(29_980, -1)
  })

  it('follows the slowest probe of an attempt, and of that attempt only', async () => {
    const probes = (scope, index) => index === 0 && [REMOTE_PACE, demand(0)].forEach(scope.pace)
    expect(await pausesOf({ timeoutMs: 225 }, probes)).toEqual([200, 10, 10])
  })

  it.each([
    [2, 10],
    [10, 120],
    [200, 1000],
  ])('after two attempts of %i ms is %i ms', async (costMs, pause) => {
    const pauses = await pausesOf({ timeoutMs: 20 * pause }, () => after(costMs))
    expect(pauses.slice(0, 3)).toEqual([10, pause, pause])
  })

  it('stretches, up to 160 ms, while the process is over its share of a core', async () => {
    const burn = (_, index) => process.cpuUsage.mockReturnValue({ user: index * 2e5, system: index * 2e5 })
    expect((await pausesOf({ timeoutMs: 1000 }, burn)).slice(0, 4)).toEqual([10, 10, 160, 160])
  })

  it('is the interval, whatever the pace', async () => {
    const pauses = await pausesOf({ timeoutMs: 120, intervalMs: 50 }, (scope) => scope.pace(REMOTE_PACE))
    expect(pauses).toEqual([50, 50])
  })
})

describe('a pause that a server demands', () => {
  const demandOnce = (scope, index) => index === 0 && [demand(5000), demand(0)].forEach(scope.pace)

  it.each([
    [undefined, [5000, 10, 10, 10, 10]],
    [40, [5000, 40]],
    [5030, [5030]],
  ])('holds with the interval %s', async (intervalMs, pauses) => {
    expect(await pausesOf({ timeoutMs: 5050, intervalMs }, demandOnce)).toEqual(pauses)
  })

  it('is not cut short for a last attempt', async () => {
    expect(await pausesOf({ timeoutMs: 4000 }, demandOnce)).toEqual([])
  })

  it("comes from GitHub's retry-after", async () => {
    const refuse = (_, response) => response.writeHead(429, { 'retry-after': '3600' }).end()
    const server = await listen(http.createServer(refuse))
    onTestFinished(server.close)
    const env = { GITHUB_API_URL: server.url, GITHUB_REPOSITORY: 'o/r' }
    const ask = (options) => evaluate("release('v1')", { env, ...options })
    expect((await ask()).reason).toContain('a pause of 1h')
    expect(await ask({ wait: '500ms', interval: '20ms' })).toMatchObject({ attempts: 1, timedOut: true })
  })
})

describe('a network probe', () => {
  /** `answer(index)` is the work of each request. */
  const probeWith = (answer, { waiting, ownLimitMs, stopAfterMs = 200_000 }) =>
    onFakeClock(async (elapsed) => {
      const [started, signals, attempt] = [[], [], new AbortController()]
      void after(stopAfterMs).then(() => attempt.abort(new Error('stopped')))
      const request = (signal) => (signals.push(signal), answer(started.push(elapsed()) - 1))
      const scope = { signal: attempt.signal, waiting }
      const outcome = await runNetworkProbe(request, scope, ownLimitMs).catch(({ message }) => message)
      const [endedAt, isOpen] = [elapsed(), () => signals.map(({ aborted }) => !aborted)]
      const open = isOpen()
      await after(stopAfterMs)
      return { outcome, endedAt, started, open, openLater: isOpen() }
    })

  it('is repeated beside a silent one, and the first answer counts', async () => {
    const answer = (index) => [after(10_000, 'slow'), NEVER, after(5000, 'later')][index]
    expect(await probeWith(answer, { waiting: true })).toEqual({
      outcome: 'slow',
      endedAt: 10_000,
      started: [0, 3000, 9000],
      open: [true, false, false],
      openLater: [false, false, false],
    })
  })

  it('keeps the oldest and the three newest, at most 30 s apart', async () => {
    const probed = await probeWith(
      (index) => (index === 0 ? after(110_000, 'slow') : index === 1 ? after(50_000, 'dropped') : NEVER),
      { waiting: true },
    )
    expect(probed).toMatchObject({
      outcome: 'slow',
      started: [0, 3000, 9000, 21_000, 45_000, 75_000, 105_000],
    })
  })

  it('passes a failure on, and ends with its attempt', async () => {
    const refused = () => Promise.reject(new Error('refused'))
    expect(await probeWith(refused, { waiting: true })).toMatchObject({ outcome: 'refused', started: [0] })
    expect(await probeWith(() => NEVER, { waiting: true, stopAfterMs: 4000 })).toMatchObject({
      outcome: 'stopped',
      started: [0, 3000],
      open: [false, false],
    })
  })

  it.each([
    [undefined, 60_000, '60s'],
    [30_000, 90_000, '90s'],
  ])(
    'without a wait, with its own limit of %s, is one request that ends after %i ms',
    async (ownLimitMs, endedAt, shown) => {
      expect(await probeWith(() => NEVER, { waiting: false, ownLimitMs })).toMatchObject({
        outcome: `no answer within ${shown}`,
        endedAt,
        open: [false],
      })
    },
  )
})
