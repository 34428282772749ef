import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest'
import { startDnsmasq } from '../support/servers/dnsmasq.js'
import { UNKNOWN_HOST } from '../support/servers/loopback.js'
import { expectVerdict, itGivesInProcess } from '../support/servers/verdicts.js'
import { freePort } from '../support/listen.js'
import { describeWith, itWithIpv6 } from '../support/needs.js'
import { startAction } from '../support/run.js'

const RECORDS = [
  'host-record=app.test,10.0.0.12,fd00::12',
  'host-record=six.test,fd00::6',
  'cname=www.test,app.test',
  'mx-host=app.test,mail.app.test,10',
  'srv-host=_db._tcp.test,app.test,5432',
  'txt-record=app.test,"proof=abc","def"',
  'caa-record=app.test,0,issue,ca.test',
]

describeWith(['dnsmasq'], 'dns', () => {
  let port, server
  beforeAll(async () => {
    port = await freePort()
    server = startDnsmasq(port, RECORDS)
    await server.logged(/started/)
  })
  afterAll(() => server?.stop())

  it('is false before the server starts and before it has the record, and true after', async () => {
    const own = await freePort()
    const waiter = startAction({ condition: `dns('app.test', server='127.0.0.1:${own}')`, wait: '50s' })
    await waiter.logged(/the name server (is not listening|does not answer)/)
    let running = startDnsmasq(own, [])
    onTestFinished(() => running.stop())
    await waiter.logged(/has no address/)
    await running.stop()
    running = startDnsmasq(own, RECORDS)
    expect((await waiter.done).result).toBe('true')
  })

  itGivesInProcess(
    [
      ["dns('app.test', AT)", 'true', "has the address '10.0.0.12', 'fd00::12'"],
      ["dns('six.test', AT)", 'true', 'fd00::6'],
      ["dns('six.test', 'A', AT)", 'false', 'has no A record'],
      ["dns('app.test', 'a', contains='10.0.0.12', AT)", 'true', '10.0.0.12'],
      ["dns('app.test', 'A', contains='10.0.0.1', AT)", 'false', "but none with '10.0.0.1'"],
      ["dns('app.test', 'AAAA', contains='FD00:0::0012', AT)", 'true', 'fd00::12'],
      ["dns('www.test', 'CNAME', contains='App.test.', AT)", 'true', 'app.test'],
      ["dns('www.test', 'CNAME', contains='pp.test', AT)", 'false', 'but none with'],
      ["dns('app.test', 'MX', contains='mail.app.test', AT)", 'true', '10 mail.app.test'],
      ["dns('_db._tcp.test', 'SRV', contains='5432', AT)", 'true', '0 0 5432 app.test'],
      ["dns('app.test', 'TXT', contains='=abc', AT)", 'true', 'proof=abc'],
      ["dns('app.test', 'TXT', contains='=ab', AT)", 'true?', 'longer word'],
      ["dns('app.test', 'TXT', contains=env.UNSET, AT)", 'error', 'env.UNSET is not set'],
      ["not dns('app.invalid', AT)", 'true?', 'says nothing about its records'],
      ["not dns('gone.test', AT)", 'true', 'has no address'],
      ["dns('app.test', 'CAA', AT)", 'true', '0 issue ca.test'],
      ["dns('10.0.0.12', 'PTR', AT)", 'true', 'app.test'],
      ["dns('fd00::6', 'PTR', AT)", 'true', 'six.test'],
      ["dns('app.test', 'NS', AT)", 'false', 'has no NS record'],
      ["dns('app.test', 'SOA', AT)", 'false', 'has no SOA record'],
      ["dns('gone.test', AT)", 'false', 'has no address'],
      ["dns('app.invalid', AT)", 'false', 'refused the query'],
      ['<dns name="app.test" type="A" AT/>', 'true', '10.0.0.12'],
      ["dns('localhost', contains='127.0.0.1')", 'true', '127.0.0.1'],
      [`dns('${UNKNOWN_HOST}', AT)`, 'error', 'not a valid DNS name'],
      ["dns('app.test', 'ALIAS', AT)", 'error', 'is not one of A, AAAA'],
      ["dns('http://app.test', AT)", 'error', 'a bare name'],
      ["dns('app.test', contains='', AT)", 'error', 'contains is empty'],
      ["dns('app.test', server='127.0.0.1:dns')", 'error', 'is not a name server'],
    ],
    () => ({ words: { AT: `server='localhost:${port}'` } }),
  )

  itWithIpv6('finds a server at localhost on ::1 alone', async () => {
    const own = await freePort()
    const running = startDnsmasq(own, RECORDS, '::1')
    onTestFinished(running.stop)
    await running.logged(/started/)
    await expectVerdict(`dns('app.test', server='localhost:${own}')`, 'true', '10.0.0.12')
  })
})
