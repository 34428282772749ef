import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { evaluate } from '../../src/index.ts'
import { gitRepository } from '../support/github/git.js'
import { verdict } from '../support/github/stand-in.js'
import { runAction } from '../support/run.js'
import { scratch, writeFiles } from '../support/scratch.js'

const ask = (source, workingDirectory, env) =>
  evaluate(source, { workingDirectory, env: { PATH: process.env.PATH, ...env } })

describe('clean', () => {
  it('reads patterns from a working directory below the root', async () => {
    const { cwd, commit } = gitRepository()
    commit({ 'a.txt': '', 'b.txt': '', 'app/[id]/a.txt': '', 'app/[id]/b.txt': '' })
    writeFiles(cwd, { 'a.txt': 'new', 'app/[id]/b.txt': 'new', 'app/[id]/ü "x"\n/y': '' })
    for (const [source, ...expected] of [
      ['clean()', 'false', "3 changed files: '../../a.txt' (modified), 'b.txt' (modified)"],
      ["clean('a.txt', '/b.txt', '../../b.txt', '**/a.txt')", 'true', 'no change in 2 files'],
      ["clean('./b.txt')", 'false', "1 changed file: 'b.txt'"],
      ["clean('.', '!b.txt')", 'false', '1 changed file: \'ü "x"'],
      ["clean('/a.txt')", 'false', '../../a.txt'],
      ["clean('..')", 'false', '2 changed files'],
      [`clean('${cwd}/a.txt')`, 'false', '../../a.txt'],
      ["clean('app/**')", 'true', '', "write '/app/**'"],
    ])
      expect(await ask(source, path.join(cwd, 'app/[id]')), source).toMatchObject(verdict(...expected))
  })

  it('looks into submodules, whatever is configured', async () => {
    const [library, { cwd, git, commit, clone }] = [gitRepository(), gitRepository()]
    library.commit({ 'a.c': '1' })
    library.commit({ 'a.c': '2' })
    git('-c', 'protocol.file.allow=always', 'submodule', 'add', library.cwd, 'lib')
    git('config', '--file', '.gitmodules', 'submodule.lib.ignore', 'all')
    git('config', 'submodule.lib.ignore', 'all')
    git('-C', 'lib', 'config', 'status.showUntrackedFiles', 'no')
    commit({ 'main.c': '' })
    const asInHook = { GIT_INDEX_FILE: path.join(cwd, '.git/index') }
    expect(await ask("clean() and clean('lib/*.c')", cwd, asInHook)).toMatchObject(verdict('true'))
    expect(await ask("clean('lib')", clone().cwd)).toMatchObject(verdict('true'))

    writeFiles(cwd, { 'lib/new.o': '' })
    expect(await ask('clean()', cwd)).toMatchObject(verdict('false', "'lib/new.o' (untracked)"))
    expect(await ask("clean('!**/*.o')", cwd)).toMatchObject(verdict('true'))
    git('-C', 'lib', 'checkout', 'HEAD~1')
    expect(await ask("clean('**/*.c')", cwd)).toMatchObject(verdict('false', "'lib' (modified)"))
    expect(await ask("clean('main.c')", cwd)).toMatchObject(verdict('true'))
  })

  it('doubts a file that git does not look at, and leaves the index alone', async () => {
    const { cwd, git, commit } = gitRepository()
    commit({ 'a.txt': '', 'b.txt': '' })
    git('update-index', '--assume-unchanged', 'a.txt')
    writeFiles(cwd, { 'a.txt': 'new' })
    fs.utimesSync(path.join(cwd, 'b.txt'), 1, 1)
    const index = () => fs.readFileSync(path.join(cwd, '.git/index'))
    const before = index()
    expect(await ask('clean()', cwd)).toMatchObject(
      verdict('true', '', "'a.txt', as it is marked assume-unchanged"),
    )
    expect(index()).toEqual(before)
  })

  it.skipIf(process.platform === 'win32')('doubts a folder that may not be read', async () => {
    const { cwd, commit } = gitRepository()
    commit({ 'a.txt': '' })
    writeFiles(cwd, { 'data/new': '' })
    // This also loads the code, while that may be read.
    expect(await ask('clean()', cwd)).toMatchObject(verdict('false', 'data/new'))
    // Root may read anything, so root becomes another user meanwhile.
    const user = process.geteuid()
    const stranger = user || 65534
    execFileSync('chown', ['-R', String(stranger), cwd])
    fs.chmodSync(path.join(cwd, 'data'), 0)
    process.seteuid(stranger)
    try {
      expect(await ask('clean()', cwd)).toMatchObject(verdict('true', '', "'data', as it may not be read"))
    } finally {
      process.seteuid(user)
      fs.chmodSync(path.join(cwd, 'data'), 0o755)
    }
  })

  it('sees through skip-worktree, but misses nothing that a sparse checkout leaves out', async () => {
    const { cwd, git, commit, clone } = gitRepository()
    commit({ 'a.txt': '1', 'b.txt': '1', 'in/c.txt': '1', 'out/d.txt': '1' })
    git('update-index', '--skip-worktree', 'a.txt', 'b.txt', 'in/c.txt')
    expect(await ask('clean()', cwd)).toMatchObject(verdict('true'))
    writeFiles(cwd, { 'a.txt': '2' })
    fs.rmSync(path.join(cwd, 'b.txt'))
    expect(git('status', '--porcelain')).toBe('')
    expect(await ask('clean()', cwd)).toMatchObject(
      verdict('false', "2 changed files: 'a.txt' (modified, marked skip-worktree), 'b.txt' (deleted, marked"),
    )
    expect(await ask("clean('in')", cwd)).toMatchObject(verdict('true'))
    expect(git('ls-files', '-v', 'a.txt')).toBe('S a.txt')

    const sparse = clone()
    sparse.git('sparse-checkout', 'set', '--sparse-index', 'in')
    expect(await ask('clean()', sparse.cwd)).toMatchObject(verdict('true'))
    writeFiles(sparse.cwd, { 'out/d.txt': '2' })
    expect(await ask('clean()', sparse.cwd)).toMatchObject(verdict('false', 'out/d.txt'))
  })

  it('leaves untracked files out where asked', async () => {
    const { cwd, git, commit } = gitRepository()
    commit({ 'a.txt': '' })
    writeFiles(cwd, { 'dist/new.js': '' })
    expect(await ask('clean(untracked=false) and not clean()', cwd)).toMatchObject(verdict('true'))
    expect(await ask("clean('dist', untracked=false)", cwd)).toMatchObject(
      verdict('true', '', 'only untracked'),
    )
    git('add', 'dist')
    expect(await ask('<clean untracked="false"/>', cwd)).toMatchObject(verdict('false', '(added)'))
  })

  it('shows the start of the diff, of matching and tracked files only', async () => {
    const { cwd, git, commit } = gitRepository()
    commit({ 'a.txt': 'old\n', 'big.txt': '', 'é[1].txt': 'one\n' })
    writeFiles(cwd, {
      'a.txt': 'new\n',
      'big.txt': 'line\n'.repeat(100_000),
      'é[1].txt': 'two\n',
      '.env': 'hidden',
    })
    git('config', 'color.ui', 'always')
    const shown = async (source) => (await ask(source, cwd)).checks[0].evidence?.[0].lines
    expect(await shown("clean('é*', '.env')")).toEqual([
      'diff --git a/é[1].txt b/é[1].txt',
      '--- a/é[1].txt',
      '+++ b/é[1].txt',
      '@@ -1 +1 @@',
      '-one',
      '+two',
    ])
    expect((await shown('clean()')).slice(-2)).toEqual(['+line', '…'])
    expect(await shown("clean('.env')")).toBeUndefined()
    expect((await runAction("clean('a.txt')", { cwd })).log).toMatch(/the start of the diff[^]*-old\n.*\+new/)
  })

  it("trusts the runner's workspace, which in a container is another user's, and no other folder", async () => {
    const [library, { cwd, git, commit }] = [gitRepository(), gitRepository()]
    library.commit({ 'a.c': '1' })
    git('-c', 'protocol.file.allow=always', 'submodule', 'add', library.cwd, 'lib')
    commit({ 'app/VERSION': '1' })
    git('tag', 'v1')
    writeFiles(cwd, { 'lib/a.c': '2' })
    // Only root can give files away. git has a switch for the same.
    if (process.geteuid?.() === 0) execFileSync('chown', ['-R', '1001', cwd])
    const job = {
      GITHUB_ACTIONS: 'true',
      ...(process.geteuid?.() !== 0 && { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' }),
    }
    const env = { ...job, GITHUB_WORKSPACE: cwd }
    const source =
      "clean('VERSION') and latestTag() == 'v1' and read('VERSION', ref='v1') == '1' and merged('main')"
    expect(await ask(source, path.join(cwd, 'app'), env)).toMatchObject(verdict('true'))
    expect(await runAction('clean()', { cwd, env })).toMatchObject({
      result: 'false',
      log: expect.stringContaining('+++ b/lib/a.c'),
    })
    for (const other of [{ GITHUB_WORKSPACE: path.join(cwd, 'app') }, { GITHUB_ACTIONS: '' }])
      expect(await ask('not clean()', path.join(cwd, 'app'), { ...env, ...other })).toMatchObject(
        verdict('error', 'safe.directory'),
      )
  })

  it('is an error where git fails or is missing', async () => {
    const { cwd, commit } = gitRepository()
    commit({ 'a.txt': '' })
    expect(await ask('not clean()', cwd, { PATH: scratch() })).toMatchObject(
      verdict('error', 'not installed'),
    )
    writeFiles(cwd, { '.git/index': 'damaged' })
    expect(await ask('not clean()', cwd)).toMatchObject(verdict('error', 'git fails (fatal:'))
  })
})
