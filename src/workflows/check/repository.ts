// The files of the repository that is checked. It may be a stranger's, so nothing outside it is read.
import fs from 'node:fs'
import path from 'node:path'
import { decodeText } from '../../support/decode.js'
import { GateError } from '../../support/errors.js'
import { formatMebibytes, MAX_SOURCE_LENGTH } from '../../support/limits.js'
import type { Source } from '../../support/position.js'
import { makeSource } from '../../syntax/parse.js'
import { readWorkflow, type Workflow } from '../gates.js'

const NOT_OURS = ['.git', 'node_modules']
const IS_YAML = /\.ya?ml$/i
const WORKFLOW = /(^|\/)\.(github|gitea|forgejo)\/workflows\/[^/]+\.ya?ml$/i

export const isYaml = (file: string): boolean => IS_YAML.test(file)

/** The nearest folder, from this one upwards, that is a repository's. */
export function rootOf(folder: string): string {
  for (let up = folder; ; up = path.dirname(up)) {
    if (['.git', '.github'].some((name) => fs.existsSync(path.join(up, name)))) return up
    if (up === path.dirname(up)) return folder
  }
}

function entriesIn(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true })
  } catch {
    return []
  }
}

/** The workflows, actions and `.gate` files below a folder. Links and other repositories are passed over. */
export function gateFilesIn(folder: string, isTop = true): string[] {
  const entries = entriesIn(folder).sort((a, b) => (a.name < b.name ? -1 : 1))
  if (!isTop && entries.some(({ name }) => name === '.git')) return []
  return entries.flatMap((entry) => {
    const file = path.join(folder, entry.name)
    if (entry.isDirectory()) return NOT_OURS.includes(entry.name) ? [] : gateFilesIn(file, false)
    const isWanted = /^action\.ya?ml$|\.gate$/.test(entry.name) || WORKFLOW.test(file.replaceAll('\\', '/'))
    return entry.isFile() && isWanted ? [file] : []
  })
}

export function readSource(file: string): Source {
  if (fs.statSync(file).size > 4 * MAX_SOURCE_LENGTH)
    throw new GateError(`it is larger than the limit of ${formatMebibytes(MAX_SOURCE_LENGTH)}`)
  return makeSource(decodeText(fs.readFileSync(file)), file)
}

const parsed = new WeakMap<Source, Workflow>()

export function parseOnce(source: Source): Workflow {
  const workflow = parsed.get(source) ?? readWorkflow(source)
  parsed.set(source, workflow)
  return workflow
}

export class Repository {
  private readonly listings = new Map<string, string[]>()
  private all?: Workflow[]

  /** An editor passes its own `read`, which sees unsaved text. */
  constructor(
    readonly root: string,
    readonly read = readSource,
  ) {}

  /** The absolute path of a file that is really inside it. git's own folder holds the token of a checkout. */
  fileAt(relative: string): string | undefined {
    try {
      const file = path.resolve(this.root, relative)
      const steps = path.relative(fs.realpathSync(this.root), fs.realpathSync(file)).split(path.sep)
      const isInside =
        !steps.includes('..') && !steps.includes('.git') && !path.isAbsolute(steps.join(path.sep))
      return isInside && fs.statSync(file).isFile() ? file : undefined
    } catch {
      return undefined
    }
  }

  namesIn(folder: string): string[] {
    const names = this.listings.get(folder) ?? entriesIn(path.join(this.root, folder)).map(({ name }) => name)
    this.listings.set(folder, names)
    return names
  }

  /** Those that can be read. */
  workflows(): Workflow[] {
    const folder = '.github/workflows'
    return (this.all ??= this.namesIn(folder).flatMap((name) => {
      const file = isYaml(name) && this.fileAt(`${folder}/${name}`)
      try {
        return file ? [parseOnce(this.read(file))] : []
      } catch {
        return []
      }
    }))
  }
}
