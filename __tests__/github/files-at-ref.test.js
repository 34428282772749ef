import { describe, expect, it } from 'vitest'
import { gitRepository } from '../support/github/git.js'
import { ask } from '../support/github/stand-in.js'

describe('ref= on the readers', () => {
  const origin = gitRepository()
  origin.git('config', 'uploadpack.allowFilter', 'true')
  const old = origin.commit({ 'app/VERSION': '1.0.0\n' })
  origin.git('tag', 'v1')
  const head = origin.commit({ 'app/VERSION': '2.0.0\n' })
  const repo = { refs: { v1: old, [`${head}~1`]: old }, files: { 'app/VERSION': '1.0.0\n' } }
  const inApp = (condition) => ({ condition, 'working-directory': 'app' })
  const contents = (requests) =>
    requests.map((request) => JSON.stringify(request)).filter((each) => each.includes('contents'))

  it('asks GitHub nothing where the checkout can answer', async () => {
    const run = await ask(repo, inApp("read('VERSION', ref='v1') == '1.0.0'"), { cwd: origin.clone().cwd })
    expect(run).toMatchObject({ result: 'true', requests: [] })
  })

  it.each([
    ['a shallow clone', 'v1', () => origin.clone('--depth=1').cwd],
    ['a shallow clone', 'HEAD~1', () => origin.clone('--depth=1').cwd],
    ['no checkout', 'v1', () => undefined],
  ])('asks GitHub from %s for %s', async (_, ref, folder) => {
    const cwd = folder()
    const condition = (file) => `versionOf('${file}', ref='${ref}') == '1.0.0'`
    const run = await ask(repo, cwd ? inApp(condition('VERSION')) : condition('app/VERSION'), { cwd })
    expect(run.result, run.reason).toBe('true')
    expect(contents(run.requests)).toEqual([expect.stringContaining(old)])
  })

  it('asks GitHub for what a partial clone lists, but lacks', async () => {
    const clone = origin.clone('--filter=blob:none')
    // An older git would fetch it.
    clone.git('remote', 'set-url', 'origin', `${clone.cwd}/gone`)
    const run = await ask(repo, "read('app/VERSION', ref='v1') == '1.0.0'", { cwd: clone.cwd })
    expect(run.result, run.reason).toBe('true')
    expect(contents(run.requests)).toHaveLength(1)
  })

  it.each([
    [
      "read('VERSION', ref='v0') != ''",
      /the checkout has no 'v0', and .* has no branch, tag or commit 'v0'.*fetch-depth: 0/,
    ],
    ["read('NOTES', ref='v1') != ''", /there is no file NOTES at v1/],
  ])('%s is an error', async (condition, reason) => {
    const run = await ask(repo, inApp(condition), { cwd: origin.clone('--depth=1').cwd })
    expect(run).toMatchObject({ result: 'error', reason: expect.stringMatching(reason) })
  })
})
