import { execFileSync } from 'node:child_process'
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
    clone(...options) {
      const copy = around(scratch())
      copy.git('clone', ...options, pathToFileURL(cwd).href, '.')
      return copy
    },
  }
}

/** A real, empty repository on the branch main. */
export function gitRepository() {
  const repository = around(scratch())
  repository.git('init', '--initial-branch=main')
  return repository
}
