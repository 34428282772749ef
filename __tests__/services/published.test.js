import { createHash } from 'node:crypto'
import fs from 'node:fs'
import http from 'node:http'
import path from 'node:path'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { parseImage } from '../../src/net/registries/oci.ts'
import { freePort, listen } from '../support/listen.js'
import { describeWith } from '../support/needs.js'
import { runAction } from '../support/run.js'
import { scratch } from '../support/scratch.js'
import { makeCertificates } from '../support/servers/certificates.js'
import { runToEnd } from '../support/servers/process.js'
import {
  startDockerRegistry,
  startTokenService,
  startVerdaccio,
  VERDACCIO,
} from '../support/servers/registries.js'

/** Nothing of this machine's configuration, and no npm to ask for a registry. */
function isolated(files = {}, env = {}) {
  const cwd = scratch({ 'home/': '', ...files })
  const inherited = Object.keys(process.env).filter((name) => /^(npm_|docker_)/i.test(name))
  const home = path.join(cwd, 'home')
  return {
    cwd,
    env: {
      ...Object.fromEntries(inherited.map((name) => [name, undefined])),
      HOME: home,
      PATH: home,
      ...env,
    },
  }
}

/** Asks all in one run. `wanted` has a result, or a result and a part of its reason, for each source. */
async function expectChecks(wanted, place) {
  const run = await runAction(
    Object.keys(wanted)
      .map((source, index) => `c${index}: ${source}`)
      .join('\n'),
    place,
  )
  const got = JSON.parse(run.outputs.report).checks.map(({ result, reason }) => [result, reason])
  expect(got).toEqual(
    Object.values(wanted)
      .map((each) => [each].flat())
      .map(([result, part = '']) => [result, expect.stringContaining(part)]),
  )
  return run
}

it('published() follows a redirect to the thing, and not one away from it', async () => {
  const HTML = { 'content-type': 'text/html' }
  const PAGES = {
    '/users/sign_in': [200, HTML, '<html>Welcome'],
    '/login': [200, {}, 'Who are you?'],
    '/sso/start': [404, HTML, '<html>'],
    '/door': [200, HTML, '<form><input type="password">'],
    '/portal': [200, HTML, '<html><div id="app">'],
    '/': [200, HTML, '<html>Home'],
    '/gone': [404, HTML, '<html><input type="password">'],
    '/blobs/7f3a': [200, { 'content-type': 'application/octet-stream' }, 'bytes'],
    '/auth/login-1.4.0.txt': [200, { 'content-type': 'text/plain' }, 'text'],
    '/docs/1.4.0/': [200, HTML, '<html><input type="password">'],
    '/releases/tag/v1.4.0': [200, HTML, '<html><a href="/login">Sign in</a>'],
  }
  const site = await listen(
    http.createServer(({ url }, response) => {
      const { pathname, searchParams } = new URL(url, 'http://localhost')
      const location =
        pathname.startsWith('/v2/') || pathname === '/app' ? '/sso/start' : searchParams.get('to')
      const [status, headers, body] = location ? [302, { location }] : PAGES[pathname]
      response.writeHead(status, headers).end(body)
    }),
  )
  const via = (name, to) => `published('${site.url}/get/${name}?to=${encodeURIComponent(to)}')`
  const SIGN_IN = ['error', 'redirects to a sign-in page']
  await expectChecks(
    {
      [via('1.4.0', '/users/sign_in')]: SIGN_IN,
      [via('1.4.0', '/login')]: SIGN_IN,
      [via('1.4.0', '/door')]: SIGN_IN,
      [via('1.4.0', '/portal?next=/get/1.4.0')]: SIGN_IN,
      [`not ${via('1.4.0', '/sso/start')}`]: SIGN_IN,
      "not published(npm='app@1.4.0')": SIGN_IN,
      [`not published(image='http://127.0.0.1:${site.port}/app:1')`]: SIGN_IN,
      [via('app.tgz', '/portal')]: ['error', 'not to the file'],
      [via('1.4.0', '/')]: ['error', 'a home page'],
      [via('app.tgz', '/gone')]: 'false',
      [via('app.tgz', '/blobs/7f3a')]: 'true',
      [via('login-1.4.0.txt', '/auth/login-1.4.0.txt')]: 'true',
      [via('1.4.0', '/docs/1.4.0/')]: 'true',
      [via('latest', '/releases/tag/v1.4.0')]: 'true',
    },
    isolated({ '.npmrc': `registry=${site.url}` }),
  )
  await site.close()
})

describeWith([VERDACCIO, 'npm'], 'published(npm=)', () => {
  let registry, token, nowhere
  const PASSWORD = 'sesame-1234'
  /** Real npm, whose every registry is on loopback. */
  const withNpm = (place) => ({
    ...place,
    env: { ...place.env, PATH: process.env.PATH, NPM_CONFIG_GLOBALCONFIG: path.join(place.cwd, 'global') },
  })
  const globalFile = () => ({
    global: `registry=${registry.url}\n//${registry.host}/:_authToken=${token}\nupdate-notifier=false\n`,
  })

  beforeAll(async () => {
    registry = await startVerdaccio()
    nowhere = `http://127.0.0.1:${await freePort()}/`
    const body = JSON.stringify({ name: 'tester', password: PASSWORD })
    const headers = { 'content-type': 'application/json' }
    ;({ token } = await (
      await fetch(`${registry.url}-/user/org.couchdb.user:tester`, { method: 'PUT', headers, body })
    ).json())
    for (const name of ['app', '@private/lib']) {
      const { cwd, env } = withNpm(
        isolated({ 'package.json': JSON.stringify({ name, version: '1.4.0' }), ...globalFile() }),
      )
      await runToEnd('npm', ['publish', '--registry', registry.url], { cwd, env })
    }
  })
  afterAll(() => registry?.stop())

  it('tells a version that is there from one that is not, and from no answer', async () => {
    const { warnings } = await expectChecks(
      {
        "published(npm='app@1.4.0') and published(npm='app@v1.4.0+7') and published(npm='app') and published(npm='app@latest')":
          'true',
        "published(npm='app@1.4.1')": ['false', `app@1.4.1 is not in the registry ${registry.url}`],
        "published(npm='other@1.4.0')": ['false', 'has no package other'],
        "not published(npm='app@main')": 'true',
        "not published(npm='app@1.4')": ['error', 'exact version'],
        "not published(npm='@private/lib@1.4.0')": ['error', '.npmrc has no token'],
        "not published(npm='@down/lib@1.4.0')": ['error', 'refused the connection'],
      },
      isolated({
        '.npmrc': `registry = ${registry.url} ; ours\r\n@down:registry=${nowhere}\r\n//${registry.host}/:_authToken=\${UNSET}`,
        'home/.npmrc': `registry=${nowhere}`,
      }),
    )
    expect(warnings).toEqual([
      expect.objectContaining({ message: expect.stringContaining("'main' is no version") }),
    ])
  })

  it.each([
    [
      'a token in the file that setup-node writes',
      () =>
        isolated(
          {
            rc: `//${registry.host}/:_authToken=\${NODE_AUTH_TOKEN}\n@private:registry=${registry.url}\nregistry=${nowhere}`,
          },
          { NPM_CONFIG_USERCONFIG: 'rc', NODE_AUTH_TOKEN: token },
        ),
    ],
    [
      'a password, and a variable',
      () =>
        isolated(
          {
            '.npmrc': `registry=${nowhere}`,
            'home/.npmrc': `//${registry.host}/:username=tester\n//${registry.host}/:_password="${btoa(PASSWORD)}"`,
          },
          { npm_config_registry: registry.url },
        ),
    ],
    [
      'publishConfig',
      () =>
        isolated({
          '.npmrc': `registry=${nowhere}\n//${registry.host}/:_auth=${btoa(`tester:${PASSWORD}`)}`,
          'package.json': JSON.stringify({ name: '@private/lib', publishConfig: { registry: registry.url } }),
        }),
    ],
    ['what npm says', () => withNpm(isolated(globalFile()))],
  ])('follows %s', async (_, place) => {
    const { everything } = await expectChecks(
      { "published(npm='@private/lib@1.4.0') and not published(npm='@private/lib@2.0.0')": 'true' },
      place(),
    )
    for (const secret of [token, PASSWORD]) expect(everything).not.toContain(secret)
  })

  it('sends a token only to its own registry, and takes no web page for a package', async () => {
    const seen = []
    const site = await listen(
      http.createServer((request, response) =>
        response.end(`<html>${seen.push(request.headers.authorization)}`),
      ),
    )
    await expectChecks(
      { "not published(npm='app@1.4.0')": ['error', 'is it an npm registry?'] },
      isolated({ '.npmrc': `registry=${site.url}\n//${registry.host}/:_authToken=${token}` }),
    )
    await site.close()
    expect(seen).toEqual([undefined])
  })

  it('takes a 404 only from a registry', async () => {
    const BODIES = {
      page: '<html>Not found',
      api: '{"message":"Not Found"}',
      pingless: '{"message":"404 Package not found"}',
    }
    const site = await listen(
      http.createServer(({ url }, response) => {
        const body = BODIES[url.split('/')[1]]
        response.writeHead(body ? 404 : 200).end(body ?? '{"name":"an API"}')
      }),
    )
    const scopes = ['page', 'api', 'pingless', 'other'].map(
      (name) => `@${name}:registry=${site.url}/${name}/`,
    )
    const { warnings } = await expectChecks(
      {
        "not published(npm='@page/app@1.4.0')": ['error', 'is it an npm registry?'],
        "not published(npm='@other/app@1.4.0')": ['error', 'is it an npm registry?'],
        "not published(npm='@api/app@1.4.0')": 'true',
        "not published(npm='@pingless/app@1.4.0')": 'true',
      },
      isolated({ '.npmrc': scopes.join('\n') }),
    )
    await site.close()
    expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining('404 for @api/app')])
  })

  it('guesses no registry', () =>
    expectChecks({ "not published(npm='app@1.4.0')": ['error', 'npm is not installed'] }, isolated()))
})

describeWith(['docker-registry', 'openssl'], 'published(image=)', () => {
  let open, guarded, tokens, ca, digest
  const [LOGIN, REFRESH] = ['tester:sesame-1234', 'refresh-5678']
  const digestOf = (text) => `sha256:${createHash('sha256').update(text).digest('hex')}`

  async function push(name) {
    const [api, blob] = [`http://${open.host}/v2/${name}`, '{}']
    const { headers } = await fetch(`${api}/blobs/uploads/`, { method: 'POST' })
    await fetch(`${headers.get('location')}&digest=${digestOf(blob)}`, {
      method: 'PUT',
      body: Buffer.from(blob),
    })
    const mediaType = 'application/vnd.oci.image.manifest.v1+json'
    const config = {
      mediaType: 'application/vnd.oci.image.config.v1+json',
      digest: digestOf(blob),
      size: blob.length,
    }
    const body = JSON.stringify({ schemaVersion: 2, mediaType, config, layers: [] })
    const { status } = await fetch(`${api}/manifests/1.4.0`, {
      method: 'PUT',
      headers: { 'content-type': mediaType },
      body,
    })
    expect(status).toBe(201)
    return digestOf(body)
  }

  beforeAll(async () => {
    const [storage, folder] = [scratch(), scratch()]
    const certificate = await makeCertificates(folder)
    ca = path.join(folder, 'ca.pem')
    tokens = await startTokenService(
      certificate('server'),
      [LOGIN, REFRESH],
      (login, name) => login || name.startsWith('public/'),
    )
    open = await startDockerRegistry(storage)
    guarded = await startDockerRegistry(storage, {
      tls: { certificate: path.join(folder, 'server.pem'), key: path.join(folder, 'server.key') },
      auth: { token: { realm: tokens.realm, service: 'registry', issuer: 'test', rootcertbundle: ca } },
    })
    digest = await push('public/app')
    await push('team/app')
  })
  afterAll(() => Promise.all([open?.stop(), guarded?.stop(), tokens?.close()]))

  const guardedImage = (name) => `published(image='${guarded.host}/${name}', ca='${ca}')`
  const dockerConfig = (config) => ({ 'home/.docker/config.json': JSON.stringify(config) })

  it('asks without a login, over plain HTTP on loopback or with an anonymous token', async () => {
    const site = await listen(http.createServer((_, response) => response.writeHead(404).end()))
    await expectChecks(
      {
        [`published(image='${open.host}/team/app:1.4.0') and published(image='${open.host}/team/app@${digest}')`]:
          'true',
        [`published(image='${open.host}/team/app')`]: ['false', 'team/app:latest is not in'],
        [`published(image='${open.host}/other:1.4.0')`]: 'false',
        [guardedImage('public/app:1.4.0')]: 'true',
        [guardedImage('public/app:1.4.1')]: 'false',
        [`not ${guardedImage('team/app:1.4.0')}`]: ['error', 'run docker login'],
        [`not published(image='${guarded.host}/public/app:1.4.1')`]: ['error', 'certificate'],
        [`not published(image='127.0.0.1:${site.port}/app:1')`]: ['error', 'as a container registry does'],
        [`not published(image='127.0.0.1:${await freePort()}/app:1')`]: ['error', 'refused the connection'],
      },
      isolated(),
    )
    await site.close()
  })

  function withHelper() {
    const script = `#!/bin/sh\nread -r host; [ "$1 $host" = 'get ${guarded.host}' ] && echo '{"Username":"<token>","Secret":"${REFRESH}"}'`
    const place = isolated({
      ...dockerConfig({ credHelpers: { [guarded.host]: 'test' } }),
      'home/docker-credential-test': script,
    })
    fs.chmodSync(path.join(place.cwd, 'home/docker-credential-test'), 0o755)
    return place
  }

  it.each([
    [
      'that docker login stored',
      () => isolated(dockerConfig({ auths: { [`https://${guarded.host}`]: { auth: btoa(LOGIN) } } })),
    ],
    ['of a credential helper, which is a refresh token', withHelper],
  ])('uses the login %s', async (_, place) => {
    const { everything } = await expectChecks(
      { [guardedImage('team/app:1.4.0')]: 'true', [guardedImage('team/app:2')]: 'false' },
      place(),
    )
    expect(everything).not.toMatch(/sesame|refresh-5678|eyJ/)
  })

  it('takes a wrong login for no answer', () =>
    expectChecks(
      { [`not ${guardedImage('team/app:2')}`]: ['error', 'the login is wrong'] },
      isolated(dockerConfig({ auths: { [guarded.host]: { auth: btoa('tester:wrong-1234') } } })),
    ))
})

describe("an image's name", () => {
  it.each([
    ['node', 'docker.io', 'library/node', 'latest'],
    ['node:20', 'docker.io', 'library/node', '20'],
    ['team/app:1.4.0', 'docker.io', 'team/app', '1.4.0'],
    ['localhost/app', 'localhost', 'app', 'latest'],
    ['registry:5000/a/b__c-d:V1', 'registry:5000', 'a/b__c-d', 'V1'],
  ])('%s is read as Docker reads it', (text, host, name, reference) =>
    expect(parseImage(text)).toMatchObject({ host, name, reference }),
  )
})
