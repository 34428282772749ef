import { describe, expect, it } from 'vitest'
import { defineCondition, evaluate } from '../../src/index.ts'
import { after, NEVER, onFakeClock } from '../support/fake-clock.js'

const NOT_YET = Symbol('not yet')
const FOR_GOOD = { holds: false, final: true }

/**
 * Evaluates on a fake clock. Each key of `answers` is a condition, with what it answers at each attempt;
 * its last answer repeats, and a function is called. `asked` has the times at which each was asked.
 */
function waitFor(source, answers, options) {
  return onFakeClock(async (elapsed) => {
    const [asked, log] = [{}, []]
    for (const [name, script] of Object.entries(answers)) {
      asked[name] = []
      defineCondition({
        name,
        evaluate(_, context) {
          const answer = script[Math.min(asked[name].push(elapsed()), script.length) - 1]
          if (answer === NOT_YET) throw context.notYet(`${name} is not there yet`)
          return typeof answer === 'function' ? answer(context) : answer
        },
      })
    }
    const report = await evaluate(source, { env: {}, onLog: (line) => log.push(line), ...options })
    const results = Object.fromEntries(report.checks.map(({ name, result }) => [name, result]))
    return { ...report, results, asked, log }
  })
}
const eachSecond = { wait: '10s', interval: '1s' }

describe('a wait', () => {
  it('asks at each interval, and passes at the first true', async () => {
    const run = await waitFor('up()', { up: [false, NOT_YET, true, false] }, eachSecond)
    expect(run).toMatchObject({ result: 'true', attempts: 3, elapsedMs: 2000, timedOut: false })
    expect(run.asked.up).toEqual([0, 1000, 2000])
    expect(run.checks[0].note).toBe('ready after 2s, 3 attempts')
  })

  it('is false at the deadline, and asks no more from then on', async () => {
    const run = await waitFor('up()', { up: [false, false, true] }, { wait: '2s', interval: '1s' })
    expect(run).toMatchObject({ result: 'false', attempts: 2, elapsedMs: 2000, timedOut: true })
    expect(run.reason).toMatch(/^not ready after 2s, 2 attempts: /)
  })

  it('does not let an interval outlast the deadline', async () => {
    const run = await waitFor('up()', { up: [false] }, { wait: '3s', interval: '1h' })
    expect(run).toMatchObject({ result: 'false', attempts: 1, elapsedMs: 3000 })
  })

  it('is one attempt where none is asked for', async () => {
    const run = await waitFor('up()', { up: [false, true] })
    expect(run).toMatchObject({ result: 'false', attempts: 1, timedOut: false })
  })

  it('gives up as soon as the answer is final', async () => {
    const run = await waitFor('up()', { up: [false, FOR_GOOD, true] }, eachSecond)
    expect(run).toMatchObject({ result: 'false', elapsedMs: 1000, timedOut: false })
    expect(run.reason).toMatch(/^gave up after 1s, 2 attempts, as waiting cannot change this/)
  })

  it('ends at once at a mistake', async () => {
    const run = await waitFor('up()', { up: [false, 'neither', true] }, eachSecond)
    expect(run).toMatchObject({ result: 'error', elapsedMs: 1000, timedOut: false })
  })

  it.each([0, 1500])('ends as an error when it is cancelled after %i ms', async (ms) => {
    const controller = new AbortController()
    const cancelSoon = () => (void after(ms).then(() => controller.abort('enough')), ms ? false : NEVER)
    const run = await waitFor(
      'up()',
      { up: [cancelSoon, false] },
      { ...eachSecond, signal: controller.signal },
    )
    expect(run).toMatchObject({ result: 'error', reason: 'cancelled: enough', elapsedMs: ms })
  })

  it('tells what an attempt left open to close', async () => {
    const signals = []
    const note = (answer) => (context) => (signals.push(context.signal), answer)
    await waitFor('up()', { up: [note(false), note(NEVER)] }, eachSecond)
    expect(signals.map(({ aborted }) => aborted)).toEqual([true, true])
  })
})

describe('an attempt that the deadline cuts off', () => {
  it.each(['up()', 'not up()', '<not><up/></not>', '<fail><condition><up/></condition></fail>'])(
    'does not let %s pass',
    async (source) => {
      const run = await waitFor(source, { up: [NEVER] }, eachSecond)
      expect(run).toMatchObject({ result: 'false', timedOut: true, elapsedMs: 10_000 })
      expect(run.reason).toContain('gave no answer in time')
    },
  )

  it.each(['up()', 'entry: up()', '<up/>', '<waitfor maxwait="5000"><up/></waitfor>'])(
    'does not turn the error before it into false, in %s',
    async (source) => {
      const options = source.includes('waitfor') ? {} : eachSecond
      const run = await waitFor(source, { up: [NOT_YET, NEVER] }, options)
      expect(run.result).toBe('error')
      expect(run.reason).toContain('up is not there yet')
    },
  )

  it.each([
    ['10.5s', 'refused'],
    ['11s', 'gave no answer in time'],
  ])('gives the reason only if it had hung: with wait %s, that is "%s"', async (wait, reason) => {
    const up = [{ holds: false, reason: 'refused' }, NEVER]
    expect((await waitFor('up()', { up }, { wait, interval: '10s' })).reason).toContain(reason)
  })

  it.each([
    [499, 'true'],
    [501, 'false'],
  ])('is not the first within half a second: an answer after %i ms is %s', async (ms, result) => {
    expect((await waitFor('up()', { up: [() => after(ms, true)] }, { wait: '1ms' })).result).toBe(result)
  })

  it('does not complete a stable span', async () => {
    const run = await waitFor(
      'up()',
      { up: [true, NEVER] },
      { wait: '1.5s', interval: '1s', stableFor: '1s' },
    )
    expect(run).toMatchObject({ result: 'false', timedOut: true })
  })
})

describe('stable-for', () => {
  const steady = { ...eachSecond, stableFor: '2s' }

  it('passes once every attempt of the span was true', async () => {
    const run = await waitFor('up()', { up: [false, true] }, steady)
    expect(run).toMatchObject({ result: 'true', elapsedMs: 3000, attempts: 4 })
  })

  it.each([
    ['a false', false],
    ['an error', NOT_YET],
  ])('starts anew after %s', async (_, lapse) => {
    const run = await waitFor('up()', { up: [true, true, lapse, true] }, steady)
    expect(run).toMatchObject({ result: 'true', elapsedMs: 5000 })
  })

  it('never passes what keeps flapping', async () => {
    const run = await waitFor(
      'up()',
      { up: [true, true, false, true, true, false, false, false, true] },
      steady,
    )
    expect(run).toMatchObject({ result: 'false', timedOut: true })
    expect(run.reason).toMatch(/^not stable after 10s, 10 attempts: true for 1s of 2s/)
  })

  it('keeps a span for each entry', async () => {
    const run = await waitFor('a: up()\nb: late()', { up: [true], late: [false, false, true] }, steady)
    expect([run.result, run.asked.up.at(-1), run.asked.late.at(-1)]).toEqual(['true', 2000, 4000])
  })
})

describe('a checklist', () => {
  it('asks a plugin no more once it has passed', async () => {
    const run = await waitFor('a: up()\nb: late()', { up: [true, false], late: [false, true] }, eachSecond)
    expect(run).toMatchObject({ result: 'true', asked: { up: [0], late: [0, 1000] } })
  })

  it('stops the others once a required entry has failed for good', async () => {
    const run = await waitFor(
      'a: up()\nb: late()',
      { up: [() => after(1500, FOR_GOOD)], late: [false] },
      eachSecond,
    )
    expect(run).toMatchObject({ result: 'false', elapsedMs: 1500, timedOut: false })
    expect(run.checks[1].note).toBe('stopped after 1.5s, 2 attempts')
  })

  it('then gives those that have not answered one second', async () => {
    const answers = { up: [FOR_GOOD], late: [() => after(900, true)], silent: [NEVER] }
    const run = await waitFor('a: up()\nb: late()\nc: silent()', answers, eachSecond)
    expect(run).toMatchObject({ results: { a: 'false', b: 'true', c: 'false' }, elapsedMs: 1000 })
  })

  it('waits for all required entries, and not for advice that is false', async () => {
    const answers = { up: [true], late: [false, () => after(500, true)], nice: [false] }
    const run = await waitFor('a: up()\nb: late()\nc?: nice()', answers, eachSecond)
    expect(run).toMatchObject({ result: 'true', results: { c: 'false' }, elapsedMs: 1500, timedOut: false })
  })

  it('goes on after advice has failed for good', async () => {
    const run = await waitFor(
      'a?: nice()\nb: late()',
      { nice: [FOR_GOOD], late: [false, false, true] },
      eachSecond,
    )
    expect(run).toMatchObject({ result: 'true', elapsedMs: 2000 })
  })

  it('waits for advice where there is nothing else', async () => {
    const run = await waitFor('a?: up()\nb?: nice()', { up: [true], nice: [false, false, true] }, eachSecond)
    expect(run.results).toEqual({ a: 'true', b: 'true' })
  })
})

describe('<waitfor>', () => {
  it('asks at its own pace, and is false when it runs out', async () => {
    const run = await waitFor(
      '<waitfor id="w" maxwait="3" maxwaitunit="second" checkevery="1000"><up/></waitfor>',
      { up: [FOR_GOOD] },
    )
    expect(run).toMatchObject({ results: { w: 'false' }, timedOut: true, asked: { up: [0, 1000, 2000] } })
  })

  it('only sets its timeoutproperty, if it has one', async () => {
    const run = await waitFor(
      '<waitfor maxwait="50" timeoutproperty="late"><up/></waitfor><isset property="late"/>',
      { up: [false] },
    )
    expect(run).toMatchObject({ result: 'true', properties: { late: 'true' } })
  })

  it('tries at least once', async () => {
    expect((await waitFor('<waitfor maxwait="0"><up/></waitfor>', { up: [true] })).result).toBe('true')
  })

  it('ends at the deadline of the wait around it, and says what it last saw', async () => {
    const source = '<waitfor maxwait="1" maxwaitunit="week" checkevery="3000"><up/></waitfor>'
    const run = await waitFor(source, { up: [{ holds: false, reason: 'refused' }] }, eachSecond)
    expect(run).toMatchObject({ result: 'false', elapsedMs: 10_000 })
    expect(run.reason).toMatch(/gave no answer in time: .*refused/)
  })
})

describe('the log of a wait', () => {
  const because = (reason) => ({ holds: false, reason })

  it('has each reason and echo once, and a heartbeat every ten seconds', async () => {
    const up = [because('refused'), because('refused'), because('starting')]
    const { log } = await waitFor('<echo message="hello"/><up/>', { up }, { wait: '15s', interval: '3s' })
    expect(log).toEqual([
      '[echo] hello',
      '… 0ms  waiting: up refused',
      '… 6s  waiting: up starting',
      '… 10s  still waiting: up starting (4 attempts)',
    ])
  })

  it('says which entry is steadying, and which is ready while others wait', async () => {
    const answers = { up: [true], late: [false, false, true] }
    const { log } = await waitFor('a: up()\nb: late()', answers, { ...eachSecond, stableFor: '1s' })
    expect(log.map((line) => line.replace(/: .*/, ''))).toEqual([
      '… 0ms  waiting for a to stay true',
      '… 0ms  waiting for b',
      '… 1s  a is ready',
      '… 2s  waiting for b to stay true',
    ])
  })

  it('slows to a line a second for a reason that always changes', async () => {
    let count = 0
    const { log } = await waitFor(
      'up()',
      { up: [() => because(`saw ${count++}`)] },
      { wait: '3s', interval: '100ms' },
    )
    expect(log.map((line) => Number(line.split(' ').at(-1)))).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 19, 29])
  })
})
