import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { pingCommand, readPing } from '../../src/net/ping.ts'
import { UNKNOWN_HOST } from '../support/servers/loopback.js'
import { expectVerdict } from '../support/servers/verdicts.js'
import { scratch } from '../support/scratch.js'

/** An environment whose only program is this ping. */
function withPing(script) {
  const folder = scratch()
  if (script) fs.writeFileSync(path.join(folder, 'ping'), `#!/bin/sh\n${script}\n`, { mode: 0o755 })
  return { env: { PATH: folder } }
}

describe('isreachable', () => {
  const condition = "isreachable('localhost', timeout=2)"

  it('reaches this machine', () =>
    expectVerdict(condition, 'true', /localhost answers (a ping|on TCP port 7)/))

  it('is false for an unknown host', () =>
    expectVerdict(`isreachable('${UNKNOWN_HOST}')`, 'false', 'does not resolve'))

  it.each([
    ['missing', undefined, 'true', 'TCP port 7'],
    ['not allowed', 'echo "ping: socket: Operation not permitted" >&2; exit 2', 'true', 'TCP port 7'],
    ['not answered', 'echo "2 packets transmitted, 0 received"; exit 1', 'false', 'does not answer a ping'],
    ['hanging', '/bin/sleep 600', 'false', 'no answer within 2s'],
  ])('where ping is %s', (_, script, result, reason) =>
    expectVerdict(condition, result, reason, withPing(script)),
  )
})

describe('ping', () => {
  it.each([
    ['linux', '127.0.0.1', 'ping -n -c 1 -w 5 127.0.0.1'],
    ['linux', '::1', 'ping -n -c 1 -w 5 ::1'],
    ['darwin', '127.0.0.1', 'ping -n -c 1 -t 5 127.0.0.1'],
    ['darwin', '::1', 'ping6 -n -c 1 ::1'],
    ['win32', '127.0.0.1', 'ping -n 1 -w 5000 127.0.0.1'],
  ])('on %s for %s is %s', (platform, address, line) => {
    const { program, args } = pingCommand(address, 5, platform)
    expect([program, ...args].join(' ')).toBe(line)
  })

  it.each([
    ['win32', 0, 'Reply from 127.0.0.1: bytes=32 time<1ms TTL=128', true],
    ['win32', 0, 'Reply from 127.0.0.1: Destination host unreachable.', false],
    ['win32', 1, 'Request timed out.', false],
    ['darwin', 2, '1 packets transmitted, 0 packets received', false],
    ['linux', 1, 'PING 127.0.0.1 (127.0.0.1): 56 data bytes', undefined],
  ])('on %s, status %i with "%s" means %s', (platform, status, stdout, answered) => {
    expect(readPing({ status, stdout }, '127.0.0.1', platform)).toBe(answered)
  })
})
