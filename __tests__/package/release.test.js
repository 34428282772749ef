// The scripts of the release workflow, run with real git and gh. workflows.test.js covers its gates.
import { execFile } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import http from 'node:http'
import path from 'node:path'
import { text } from 'node:stream/consumers'
import { expect, it, onTestFinished } from 'vitest'
import { parse } from 'yaml'
import { actionsCheckout, gitRepository } from '../support/github/git.js'
import { describeWith } from '../support/needs.js'
import { parseCommands, ROOT } from '../support/run.js'
import { scratch } from '../support/scratch.js'

const { jobs } = parse(fs.readFileSync(path.join(ROOT, '.github/workflows/release.yml'), 'utf8'))
const TAG = 'v1.2.0'
const VSIX = 'antgate-1.2.0.vsix'

/** Runs the last step of a job as the runner does. */
function runStep(job, cwd, variables) {
  const env = { PATH: process.env.PATH, HOME: cwd, GITHUB_REF_NAME: TAG, ...variables }
  return new Promise((resolve) =>
    execFile('bash', ['-ec', jobs[job].steps.at(-1).run], { cwd, env }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, log: stdout + stderr }),
    ),
  )
}

it('publishes after the gate, and moves the major tag after that', () => {
  expect(jobs.publish.needs).toContain('gate')
  expect(jobs['major-tag'].needs).toContain('publish')
})

describeWith(['bash', 'gh'], 'publishing', () => {
  /** A mock of GitHub's releases API, on a Unix socket to which gh is configured to send every request. */
  async function mockGitHub(release) {
    const state = { release, writes: 0, failsUploads: false }
    const api = 'https://api.github.test/repos/octo/antgate/releases'
    const toJson = ({ draft, assets }) => ({
      id: 1,
      tag_name: TAG,
      draft,
      url: `${api}/1`,
      upload_url: `${api}/1/assets{?name,label}`,
      assets: Object.keys(assets).map((name) => ({ name, url: `${api}/assets/${name}` })),
    })
    function respond(method, url, body) {
      const { release } = state
      if (url.pathname.endsWith('/graphql')) {
        const draft = release?.draft ? { databaseId: 1, isDraft: true } : null
        return [
          200,
          { data: { repository: body.includes('ref(') ? { ref: { id: 'tag' } } : { release: draft } } },
        ]
      }
      if (!['GET', 'HEAD'].includes(method)) state.writes++
      const route = `${method} ${url.pathname.replace(/.*\/releases/, '')}`
      if (route === 'POST ') state.release = { draft: JSON.parse(body).draft, assets: {} }
      else if (!release || (route.endsWith(`/tags/${TAG}`) && release.draft)) return [404, {}]
      else if (route === 'PATCH /1') release.draft = JSON.parse(body).draft
      else if (route === 'DELETE /1') state.release = undefined
      else if (route === `DELETE /assets/${VSIX}`) delete release.assets[VSIX]
      else if (route === 'POST /1/assets') {
        const name = url.searchParams.get('name')
        if (state.failsUploads || name in release.assets) return [422, {}]
        release.assets[name] = body
      }
      return method === 'DELETE' ? [204] : [200, toJson(state.release)]
    }
    const server = http.createServer(async (request, response) => {
      const [status, json] = respond(request.method, new URL(request.url, api), await text(request))
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(json))
    })
    const cwd = scratch({ [VSIX]: 'built' })
    const socket = path.join(cwd, 'socket')
    fs.writeFileSync(path.join(cwd, 'config.yml'), `http_unix_socket: ${socket}\n`)
    await once(server.listen(socket), 'listening')
    onTestFinished(() => server.close())
    const env = {
      GH_CONFIG_DIR: cwd,
      GH_REPO: 'github.test/octo/antgate',
      GH_ENTERPRISE_TOKEN: 'test',
      GH_NO_UPDATE_NOTIFIER: '1',
    }
    return { state, publish: () => runStep('publish', cwd, env) }
  }
  const PUBLISHED = { draft: false, assets: { [VSIX]: 'built' } }

  it.each([
    ['no release', undefined],
    ['the draft of a cancelled attempt', { draft: true, assets: { [VSIX]: 'bui' } }],
    ['a release that a person published', { draft: false, assets: {} }],
  ])('attaches the extension, given %s, and a rerun changes nothing', async (_, release) => {
    const { state, publish } = await mockGitHub(release)
    const first = await publish()
    expect(first.status, first.log).toBe(0)
    expect(state.release).toEqual(PUBLISHED)
    state.writes = 0
    expect(await publish()).toMatchObject({ status: 0 })
    expect(state.writes).toBe(0)
  })

  it('publishes nothing when the upload fails, and a rerun completes the release', async () => {
    const { state, publish } = await mockGitHub()
    state.failsUploads = true
    expect(await publish()).toMatchObject({ status: 1, log: expect.stringContaining('422') })
    expect(state.release?.draft).not.toBe(false)
    state.failsUploads = false
    expect(await publish()).toMatchObject({ status: 0 })
    expect(state.release).toEqual(PUBLISHED)
  })
})

describeWith(['bash', 'git'], 'the major tag', () => {
  /** A bare origin that has v1 at the first of three commits, and TAG at the second. */
  function createOrigin() {
    const author = gitRepository()
    const commits = ['old', 'released', 'later'].map((name) => author.commit({ [name]: '' }))
    author.git('tag', 'v1', commits[0])
    author.git('tag', '--annotate', '--message', TAG, TAG, commits[1])
    const origin = author.clone('--bare')
    function move(MAJOR = 'v1') {
      const depth = jobs['major-tag'].steps[0].with['fetch-depth']
      const checkout = actionsCheckout(origin, `refs/tags/${TAG}`, { depth })
      checkout.git('remote', 'set-url', 'origin', origin.cwd)
      return runStep('major-tag', checkout.cwd, { MAJOR })
    }
    return { origin, commits, move }
  }

  it.each(['v1', 'v2'])('%s is moved or created', async (major) => {
    const { origin, commits, move } = createOrigin()
    expect(await move(major)).toMatchObject({ status: 0 })
    expect(origin.git('rev-parse', major)).toBe(commits[1])
  })

  it('is not moved back by the rerun of an older release', async () => {
    const { origin, commits, move } = createOrigin()
    origin.git('tag', '--force', 'v1', commits[2])
    expect(await move()).toMatchObject({ status: 0 })
    expect(origin.git('rev-parse', 'v1')).toBe(commits[2])
  })

  it('when refused, fails with a command that moves it, after which a rerun passes', async () => {
    const { origin, commits, move } = createOrigin()
    const refusal = 'refusing to allow a GitHub App to create or update workflow'
    const hook = `#!/bin/sh\n[ -z "$MAJOR" ] || { echo '${refusal}'; exit 1; }\n`
    fs.mkdirSync(path.join(origin.cwd, 'hooks'), { recursive: true })
    fs.writeFileSync(path.join(origin.cwd, 'hooks/pre-receive'), hook, { mode: 0o755 })

    const { status, log } = await move()
    expect({ status, log }).toEqual({ status: 1, log: expect.stringContaining(refusal) })
    expect(origin.git('rev-parse', 'v1')).toBe(commits[0])
    const [{ command, message }] = parseCommands(log)
    expect([command, message]).toEqual(['error', expect.stringContaining(`${TAG} is published`)])

    // The hook refuses only the workflow, which it recognises by the step's environment.
    origin.clone().git(.../: git (.*)/.exec(message)[1].split(' '))
    expect(origin.git('rev-parse', 'v1')).toBe(commits[1])
    expect(await move()).toMatchObject({ status: 0 })
  })
})
