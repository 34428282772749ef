import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { makeCertificates } from '../support/servers/certificates.js'
import { forwardTo } from '../support/servers/loopback.js'
import { prepareNginx } from '../support/servers/nginx.js'
import { expectVerdict, itGives } from '../support/servers/verdicts.js'
import { describeWith, itWithIpv6 } from '../support/needs.js'
import { startAction } from '../support/run.js'
import { scratch } from '../support/scratch.js'

describeWith(['nginx', 'openssl'], 'TLS, with nginx', () => {
  const cwd = scratch({ 'notes.txt': 'no certificate' })
  let nginx, server, pair
  beforeAll(async () => {
    pair = await makeCertificates(cwd)
    nginx = await prepareNginx(cwd)
  })
  afterAll(() => server?.stop())
  const setting = () => ({
    cwd,
    words: Object.fromEntries(
      Object.entries(nginx.ports).map(([name, port]) => [name.toUpperCase(), `localhost:${port}`]),
    ),
  })

  it('is false before and during start-up behind an open port, and true after', async () => {
    const docker = await forwardTo(nginx.ports.server)
    const condition = `web: http('https://localhost:${nginx.ports.server}', ca='ca.pem')
cert: certificate('localhost:${docker.port}', ca='ca.pem')`
    const waiter = startAction({ condition, wait: '50s' }, { cwd })
    await Promise.all([
      waiter.logged(/web: .* refused the connection/),
      waiter.logged(/cert: .* closed the connection/),
    ])
    server = nginx.start()
    expect((await waiter.done).result).toBe('true')
    await docker.close()
  })

  describe('http and url', () => {
    itGives(
      [
        ["http('https://SELF')", 'false', /self-signed certificate.* ca.* insecure/],
        ["http('https://SELF', insecure=true)", 'true', 'answered 200'],
        ['<http url="https://SELF" ca="self.pem"/>', 'true', 'answered 200'],
        ["http('https://SERVER')", 'false', /unknown issuer.* ca.* insecure/],
        ["http('https://EXPIRED', ca='ca.pem')", 'false', 'has expired'],
        ["http('https://ELSEWHERE', ca='ca.pem')", 'false', 'for another name'],
        ["http('https://PLAIN', insecure=true)", 'false', 'does not speak TLS'],
        ["http('http://PLAIN', ca='ca.pem')", 'true', 'answered 200 at https://localhost'],
        ["http('https://SERVER/down', ca='ca.pem', status='2xx')", 'false', 'answered 302'],
        ["http('https://MUTUAL', ca='ca.pem')", 'false', /answered 400 .*asked for a client certificate/],
        [
          "http('https://MUTUAL', ca='ca.pem', cert='client.pem', key='client.key', contains='test client')",
          'true',
          '200',
        ],
        [
          "http('https://SERVER/mutual', ca='ca.pem', cert='client.pem', key='client.key')",
          'false',
          'answered 400 at',
        ],
        [
          "read(url('https://MUTUAL', ca='ca.pem', cert='client.pem', key='client.key')) == 'hello CN=test client'",
          'true',
          /./,
        ],
        ["read(url('https://SELF')) == ''", 'error', 'self-signed'],
        ["not http('https://SERVER', ca='absent.pem')", 'error', 'the ca file absent.pem does not exist'],
        ["http('https://SERVER', ca='notes.txt')", 'error', 'not in PEM format'],
        ["http('https://SERVER', ca='ca.key')", 'error', 'ca holds no certificate'],
        ["http('https://SERVER', cert='client.pem')", 'error', 'needs its private key'],
        ["http('https://SERVER', key='client.key')", 'error', 'key needs cert'],
        [
          "http('https://SERVER', cert='client.pem', key='server.key')",
          'error',
          'not a certificate and its key',
        ],
      ],
      setting,
    )

    it('takes PEM text in place of files', async () => {
      const env = { CA: pair('ca').cert, BOTH: pair('client').cert + pair('client').key }
      const condition = `http('https://localhost:${nginx.ports.mutual}', ca=env.CA, cert=env.BOTH)`
      const { everything } = await expectVerdict(condition, 'true', 'answered 200', { env })
      expect(everything).not.toContain('PRIVATE KEY')
    })

    it('trusts NODE_EXTRA_CA_CERTS', async () => {
      const env = { NODE_EXTRA_CA_CERTS: `${cwd}/ca.pem` }
      await expectVerdict(`http('https://localhost:${nginx.ports.server}')`, 'true', 'answered 200', { env })
    })
  })

  describe('certificate', () => {
    itGives(
      [
        [
          "certificate('https://SERVER', ca='ca.pem')",
          'true',
          /trusted certificate that expires in 29d, on 2\d{3}-/,
        ],
        ['<certificate url="tls://SERVER" validFor="4w" ca="ca.pem"/>', 'true', 'expires in 29d'],
        ["certificate('SERVER', '31d', ca='ca.pem')", 'false', 'wanted 31d or more'],
        ["certificate('LASTING', '70d', ca='ca.pem')", 'false', 'whose issuer expires in 59d'],
        ["certificate('SELF')", 'false', /self-signed certificate.* ca.* insecure/],
        ["certificate('SELF', '7d', insecure=true)", 'true', 'has a certificate that expires'],
        ["certificate('EXPIRED', ca='ca.pem')", 'false', 'expired'],
        ["certificate('EXPIRED', insecure=true)", 'false', 'expired on'],
        ["certificate('ELSEWHERE', ca='ca.pem')", 'false', 'for another name'],
        ["certificate('http://PLAIN')", 'error', 'does not start with https://'],
        ["certificate('SERVER', validFor='a month')", 'error', 'not a duration'],
      ],
      setting,
    )

    it('survives closing many connections straight after their handshakes', async () => {
      const { port, close } = await forwardTo(nginx.ports.server)
      const condition = `certificate('localhost:${port}', ca='ca.pem')`
      await expectVerdict(
        { condition, wait: '50s', interval: '1ms', 'stable-for': '2s' },
        'true',
        'trusted',
        { cwd },
      )
      await close()
    })

    itWithIpv6('finds localhost on ::1 alone', async () => {
      const { port, close } = await forwardTo(nginx.ports.server, { host: '::1' })
      await expectVerdict(`certificate('localhost:${port}', ca='ca.pem')`, 'true', 'trusted', { cwd })
      await close()
    })
  })
})
