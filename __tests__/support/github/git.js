import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import { pathToFileURL } from 'node:url'
import { scratch, writeFiles } from '../scratch.js'

const IDENTITY = ['-c', 'user.name=Test', '-c', 'user.email=test@example.test']
const env = { ...process.env, GIT_CONFIG_GLOBAL: os.devNull, GIT_CONFIG_NOSYSTEM: '1' }

function around(cwd) {
  const git = (...args) =>
    execFileSync('git', [...IDENTITY, ...args], { cwd, env, encoding: 'utf8', stdio: 'pipe' }).trim()
  return {
    cwd,
    git,
    /** Commits these files and whatever else has changed, and gives the commit's id. */
    commit(files = {}) {
      writeFiles(cwd, files)
      git('add', '--all')
      git('commit', '--allow-empty', '--message', 'A change')
      return git('rev-parse', 'HEAD')
    },
    /** What differs between two commits, as GitHub lists it. */
    files(base, head) {
      const diff = (...args) => git('diff', '-z', '--find-renames', `${base}...${head}`, ...args)
      const counts = [...diff('--numstat').matchAll(/(\d+|-)\t(\d+|-)\t/g)]
      return [...diff('--name-status').matchAll(/(?:R\d+\0([^\0]+)|(\w))\0([^\0]+)\0/g)].map(
        ([, previous_filename, letter = 'R', filename], index) => ({
          filename,
          previous_filename,
          status: { A: 'added', D: 'removed', R: 'renamed' }[letter] ?? 'modified',
          additions: Number(counts[index][1]) || 0,
          deletions: Number(counts[index][2]) || 0,
          patch: /^@@.*/ms.exec(diff('--', filename))?.[0],
        }),
      )
    },
    clone(...options) {
      const copy = around(scratch())
      copy.git('clone', ...options, pathToFileURL(cwd).href, '.')
      return copy
    },
  }
}

/**
 * Does what actions/checkout does for `ref`, which is a full name, with the commit `sha` where the event gives one.
 * `into` is a workspace, which an earlier job may have used. `name` is what the repository is called on GitHub.
 */
export function actionsCheckout(origin, ref, { sha, depth = 1, into = scratch(), name = 'octo/app' } = {}) {
  fs.mkdirSync(into, { recursive: true })
  const copy = around(into)
  if (fs.existsSync(`${into}/.git`)) {
    copy.git('checkout', '--detach')
    for (const branch of copy
      .git('for-each-ref', '--format=%(refname:lstrip=2)', 'refs/heads')
      .match(/.+/g) ?? [])
      copy.git('branch', '--delete', '--force', branch)
  } else {
    copy.git('init')
    copy.git('remote', 'add', 'origin', `https://github.test/${name}`)
  }
  const local = ref.replace('refs/heads/', 'refs/remotes/origin/').replace('refs/pull/', 'refs/remotes/pull/')
  const own = `+${sha ?? ref}:${local}`
  const all = [
    '+refs/heads/*:refs/remotes/origin/*',
    '+refs/tags/*:refs/tags/*',
    ...(ref.startsWith('refs/pull/') ? [own] : []),
  ]
  const deepen = depth ? [`--depth=${depth}`] : fs.existsSync(`${into}/.git/shallow`) ? ['--unshallow'] : []
  const redirect = `url.${pathToFileURL(origin.cwd).href}.insteadOf=https://github.test/${name}`
  copy.git('-c', redirect, 'fetch', '--no-tags', '--prune', ...deepen, 'origin', ...(depth ? [own] : all))
  copy.git('checkout', '--force', ...(ref.startsWith('refs/heads/') ? ['-B', ref.slice(11)] : []), local)
  return copy
}

/** A real, empty repository on the branch main. */
export function gitRepository() {
  const repository = around(scratch())
  repository.git('init', '--initial-branch=main')
  return repository
}
