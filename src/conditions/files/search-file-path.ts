import { type Verdict, verdict } from '../../engine/model/explanation.js'
import { pathRules, type PathScope, showPath } from '../../support/paths.js'
import { listSome } from '../../support/wording.js'
import { type FileType, checkPath, TYPE_WORDS } from './check-path.js'

interface FileSearch {
  file: string
  type?: FileType
  entries: string[]
  searchparents: boolean
}

interface Candidate {
  path: string
  /** If anything exists at this path, the search ends, whatever its type. */
  endsSearch: boolean
  /** The path is tested only if this folder exists. */
  via?: string
}

/** Yields the paths that Ant tests, in order. An entry may be the wanted file itself, or a folder that contains it. */
function* candidatePaths(
  name: string,
  { entries, searchparents }: Pick<FileSearch, 'entries' | 'searchparents'>,
  platform: NodeJS.Platform,
): Generator<Candidate> {
  const rules = pathRules(platform)
  for (const entry of entries) {
    if (name === entry || name === rules.basename(entry)) yield { path: entry, endsSearch: true }
    if (name === rules.dirname(entry)) yield { path: name, endsSearch: true }
    // The separator keeps an empty name from matching an entry that is a file.
    yield { path: rules.join(entry, name || rules.sep), endsSearch: false }
    for (let folder = entry; searchparents && folder !== rules.dirname(folder);) {
      folder = rules.dirname(folder)
      yield { path: rules.join(folder, name), endsSearch: false, via: rules.dirname(entry) }
    }
  }
}

export async function searchFilePath(search: FileSearch, scope: PathScope): Promise<Verdict> {
  const { file, type, entries, searchparents } = search
  const shown = showPath(scope, file)
  let failure: Error | undefined
  const tryPath = (path: string, wanted?: FileType) =>
    checkPath(path, wanted, scope).catch((error: Error) => void (failure ??= error))

  for (const { path, endsSearch, via } of candidatePaths(
    shown === '.' ? '' : shown,
    search,
    scope.platform,
  )) {
    if (via !== undefined && !(await tryPath(via))?.exists) continue
    const found = await tryPath(path, type)
    if (found?.holds) return found
    if (found?.exists && endsSearch && !failure) return found
  }
  // An unreadable folder is an error only if no other folder has the file.
  if (failure) throw failure
  if (entries.length === 0) return verdict(false, `${shown} was not found, since filepath is empty`)
  const where = listSome(entries.map((entry) => showPath(scope, entry)))
  const what = type ? `no ${TYPE_WORDS[type]} ${shown} is` : `${shown} is not`
  return verdict(false, `${what} in ${where}${searchparents ? ', or above' : ''}`)
}
