import fs from 'node:fs'
import type { Verdict, Link } from '../../../engine/model/explanation.js'
import type { Context } from '../../../engine/declaring/context.js'
import { readText } from '../../../resources/content.js'
import { FileResource } from '../../../resources/file-resource.js'
import { GateError } from '../../../support/errors.js'
import { resolveFile } from '../../../support/paths.js'
import { isAbsence } from '../../../support/read-file.js'
import { type Changelog, judgeChangelog, type ChangelogVerdict } from './judge-changelog.js'

const DEFAULT_FILE = 'CHANGELOG.md'
const FOLDERS = ['', 'docs/', 'doc/', 'debian/']
const NAMES = ['change-?log', 'changes', 'history', 'news', 'release[-_]?notes', 'releases'].map(
  (name) => new RegExp(String.raw`^${name}(\.(md|markdown|rst|txt|adoc|asciidoc))?$`, 'i'),
)

const changelogsAmong = (names: string[]): string[] =>
  NAMES.flatMap((pattern) => names.filter((name) => pattern.test(name)).sort())

interface ChangelogStore {
  /** Lists the files that may be the changelog, the most likely first. */
  candidates(): Promise<string[]> | string[]
  read(file: string): Promise<Changelog & { links?: Link[] }>
}

/**
 * Returns the name in the package.json next to a file. A private package, such as the root of a monorepo,
 * gives no name.
 */
async function packageBeside(file: string, context: Context): Promise<string | undefined> {
  const { project } = context
  const manifest = new FileResource(resolveFile(project, `${file}/../package.json`), project)
  const { loadData } = await import('../../../values/data/load.js')
  const data = await loadData(manifest, 'json', context).catch((error: unknown) => {
    if (!(error instanceof GateError)) throw error
  })
  const { name, private: isPrivate } = (data ?? {}) as Record<string, unknown>
  return typeof name === 'string' && !isPrivate ? name : undefined
}

function workspace(context: Context): ChangelogStore {
  const { project } = context
  function filesIn(folder: string): string[] {
    try {
      const entries = fs.readdirSync(resolveFile(project, folder), { withFileTypes: true })
      return entries.filter((entry) => !entry.isDirectory()).map(({ name }) => name)
    } catch (error) {
      if (isAbsence(error)) return []
      throw error
    }
  }
  return {
    candidates: () =>
      FOLDERS.flatMap((folder) => changelogsAmong(filesIn(folder)).map((name) => folder + name)),
    async read(file) {
      const resource = new FileResource(resolveFile(project, file), project)
      const ownName = (): Promise<string | undefined> => packageBeside(file, context)
      return { text: await readText(resource, context), name: resource.label, ownName }
    },
  }
}

async function onGitHub(repo: string, context: Context): Promise<ChangelogStore> {
  const [{ readRemoteFile }, { filesAtRoot }] = await Promise.all([
    import('../../../github/records/contents.js'),
    import('../../../github/records/committed-files.js'),
  ])
  return {
    candidates: async () => changelogsAmong(await filesAtRoot(repo, context)),
    async read(file) {
      const { text, link } = await readRemoteFile({ file, repo }, context)
      return { text, name: file, links: [link] }
    },
  }
}

/**
 * Without `file` or a CHANGELOG.md, this uses the first file with a common changelog name that has a heading
 * for the version.
 */
export async function findNotes(
  { version, file, repo }: { version: string; file?: string; repo?: string },
  context: Context,
): Promise<Verdict> {
  const store = repo === undefined ? workspace(context) : await onGitHub(repo, context)
  const candidates = file === undefined ? await store.candidates() : [file]
  const [first = DEFAULT_FILE, ...others] = candidates.includes(DEFAULT_FILE) ? [] : candidates
  async function judge(name: string): Promise<ChangelogVerdict> {
    const { links, ...read } = await store.read(name)
    return { ...(await judgeChangelog(version, read, context.signal)), links }
  }
  let best = await judge(first)
  for (const name of others) {
    if (best.hasHeading) break
    const other = await judge(name)
    if (other.hasHeading) best = other
  }
  const { holds, reason, links, doubt } = best
  if (doubt) context.doubt(doubt)
  return { holds, reason, links }
}
