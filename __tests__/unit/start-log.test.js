import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { Secrets } from '../../src/engine/state/secrets.ts'
import { lastLinesOf } from '../../src/gate/start/log.ts'
import { showEvidence } from '../../src/report/evidence.ts'
import { Redactor } from '../../src/report/redact.ts'
import { LOG_TAIL_LENGTH } from '../../src/support/limits.ts'
import { scratch } from '../support/scratch.js'

const [HEAD, TAIL] = ['Zk3vQ8', 'pW7xR2']

function show(evidence, secret) {
  const secrets = new Secrets()
  secrets.add(secret, 'credential')
  return showEvidence([evidence], new Redactor(secrets, 'log'))[0].lines
}

const fromFile = (text) => lastLinesOf(path.join(scratch({ log: text }), 'log'), 'is still running')
const fromMemory = (text) => ({ title: 'log', text, keep: 'end' })

/** Pads `start` to exactly the part of a log that is read. The padding is one line, so `start` is among the last. */
const fillTail = (start) => `${`${start}\n`.padEnd(LOG_TAIL_LENGTH - 5, '.')}\nlast`
const PADDING = expect.stringMatching(/^\(a line of more than/)

describe.each([
  ['the start log', fromFile],
  ['a text in memory', fromMemory],
])('the last lines of %s', (_, read) => {
  it('leave out a line that is cut in the middle of a secret', () => {
    const lines = show(read(`using ${HEAD}${fillTail(`${TAIL} to log in\nnext`)}`), HEAD + TAIL)
    expect(lines).toEqual(['…', 'next', PADDING, 'last'])
  })

  it.each([
    [`using ${HEAD}pW`, 'using ***'],
    [`using ${HEAD}${TAIL}`, 'using ***'],
    [`${HEAD} is not it, but ${HEAD}p`, `${HEAD} is not it, but ***`],
    [`using ${HEAD}\n`, `using ${HEAD}`],
    ['using Zk', 'using Zk'],
  ])('mask a secret that an unfinished last line ends in: %j', (text, shown) => {
    expect(show(read(text), HEAD + TAIL)).toEqual([shown])
  })

  it('keep the first line when nothing is cut', () => {
    const lines = show(read(fillTail(`using ${HEAD}${TAIL}`)), HEAD + TAIL)
    expect(lines).toEqual(['using ***', PADDING, 'last'])
  })

  it('mask the rest of a multi-line secret that they begin in', () => {
    const secret = `first\n${HEAD}\n${TAIL}`
    const lines = show(read(`first\n${fillTail(`${HEAD}\n${TAIL}`)}`), secret)
    expect(lines).toEqual(['…', '***', PADDING, 'last'])
  })

  it('mask the start of a multi-line secret that they end in', () => {
    expect(show(read(`key:\n${HEAD}\n`), `${HEAD}\n${TAIL}`)).toEqual(['key:', '***'])
  })
})
