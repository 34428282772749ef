import { describe, expect, it } from 'vitest'
import { Secrets } from '../../src/engine/state/secrets.ts'
import { showEvidence } from '../../src/report/evidence.ts'
import { Redactor } from '../../src/report/redact.ts'

const shown = (lines, keep = 'end') =>
  showEvidence([{ title: 'log', text: lines.join('\n'), keep }], new Redactor(new Secrets(), 'log'))[0].lines
const many = (line, length = 5000) => Array.from({ length }, (_, index) => line(index))

describe('a long log', () => {
  it.each([
    () => 'GET / 500',
    (n) => ` \x1b[31mGET\x1b[0m / 500 in ${n}ms`,
    (n) => `GET / 500 ${n / 8} ms - 21`,
    (n) => `2026-01-02T03:04:${10 + (n % 50)}.${n}Z 127.0.0.1:${40000 + n} "GET / HTTP/1.1" 500`,
    (n) => `{"time":${1767000000000 + n},"id":"${crypto.randomUUID()}","status":500,"took":${n}.5}`,
    (n) => (n % 7 < 3 ? 'GET / 500' : 'GET /health 500'),
    () => 'Error: cannot render\n    at page (a.js:1:1) {\n  code: 1\n}\n\nGET / 500',
  ])('keeps the cause above repeated lines, case %#', (line) => {
    const lines = shown(['SyntaxError: unexpected token', ...many(line)])
    expect(lines[0]).toBe('SyntaxError: unexpected token')
    expect(lines.at(-1)).toMatch(/500.* \(\d+ times\)$/)
  })

  it('keeps apart what differs in more than its time', () => {
    const lines = [
      ...many(() => 'GET / 200', 30),
      ...many(() => 'GET / 500', 3),
      'case 1',
      'case 2',
      'case 3',
    ]
    expect(shown(lines)).toEqual([
      'GET / 200 (30 times)',
      'GET / 500 (3 times)',
      'case 1',
      'case 2',
      'case 3',
    ])
  })
})

it('leaves a short log, and the start of a document, as they are', () => {
  expect(shown(['a', 'a', 'a'])).toEqual(['a', 'a', 'a'])
  expect(
    shown(
      many(() => 'a'),
      'start',
    ),
  ).toEqual([...many(() => 'a', 20), '…'])
})
