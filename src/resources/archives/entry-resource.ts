import { compilePatternRules, type PatternRules } from '../../java/ant-pattern/set.js'
import { GateError, NotYet } from '../../support/errors.js'
import { ABSENT, Resource, type ResourceInfo } from '../resource.js'
import { type Archive, listEntries } from './formats.js'
import type { ArchiveEntry } from './archive-entry.js'

class EntryResource extends Resource {
  constructor(
    private readonly archive: Archive,
    readonly name: string,
    private readonly find: () => Promise<ArchiveEntry | undefined>,
  ) {
    super()
  }

  override get type(): string {
    return `${this.archive.format}entry`
  }

  get label(): string {
    return `${this.name} in ${this.archive.resource.label}`
  }

  async stat(): Promise<ResourceInfo> {
    const entry = await this.find()
    return entry
      ? { exists: true, directory: entry.directory, size: entry.size, modified: entry.modified }
      : ABSENT
  }

  async *open(signal: AbortSignal): AsyncIterable<Buffer> {
    const entry = await this.find()
    if (!entry) throw new NotYet(`${this.archive.resource.label} has no entry ${this.name}`)
    yield* entry.open(signal)
  }

  override async toText(): Promise<string> {
    return `${await this.archive.resource.toText()}:${this.name}`
  }

  override async identity(): Promise<string> {
    return JSON.stringify([this.type, this.name]) + (await this.archive.resource.identity())
  }
}

async function entriesOf(archive: Archive, signal: AbortSignal): Promise<ArchiveEntry[]> {
  const { exists, directory } = await archive.resource.peek()
  if (!exists) throw new NotYet(`the archive ${archive.resource.label} does not exist`)
  if (directory) throw new GateError(`${archive.resource.label} is a folder, not an archive`)
  return listEntries(archive, signal)
}

/** One entry, which need not exist. The archive is read when the entry is first used. */
export function entryNamed(archive: Archive, name: string, signal: AbortSignal): Resource {
  let entries: Promise<ArchiveEntry[]> | undefined
  return new EntryResource(archive, name, async () =>
    (await (entries ??= entriesOf(archive, signal))).find((entry) => entry.name === name),
  )
}

/** The entries that match the rules and are not folders, sorted by name, with each name once. */
export async function filesIn(
  archive: Archive,
  rules: PatternRules,
  signal: AbortSignal,
): Promise<Resource[]> {
  const matches = compilePatternRules(rules)
  const files = (await entriesOf(archive, signal)).filter(
    ({ name, directory }) => !directory && matches(name.replaceAll('\\', '/').replace(/^\//, '')),
  )
  const byName = new Map(files.map((entry) => [entry.name, entry]))
  return [...byName.keys()]
    .sort()
    .map((name) => new EntryResource(archive, name, () => Promise.resolve(byName.get(name))))
}
