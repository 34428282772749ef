import type { Context } from '../../engine/declaring/context.js'
import { type Verdict, verdict } from '../../engine/model/explanation.js'
import { defaultGranularity } from '../../resources/comparison.js'
import { type Mapper, mergingTo } from '../../resources/kinds.js'
import type { Resource, ResourceInfo } from '../../resources/resource.js'
import { FileResource } from '../../resources/file-resource.js'
import { formatDuration } from '../../support/duration.js'
import { GateError, NotYet } from '../../support/errors.js'
import { pathRules, resolveFile } from '../../support/paths.js'
import { plural } from '../../support/wording.js'
import type { SourcesAndTargets } from './uptodate-input.js'
import { doubtFew, doubtMissing } from '../../resources/missing.js'

const SOURCES_AT_ONCE = 64

const newerBy = (source: Resource, target: Resource, ms: number): string =>
  `${source.label} is ${formatDuration(ms)} newer than ${target.label}`

/** Compares the modification times of sources with those of their mapped targets. */
class Comparer {
  compared = 0
  skipped = 0
  readonly missing: Resource[] = []
  private readonly targets = new Map<string, Promise<ResourceInfo>>()

  constructor(
    private readonly mapper: Mapper,
    private readonly context: Context,
  ) {}

  /** Returns the reason for the first source whose target is out of date. Mapped names are relative to `basedir`. */
  async findOutOfDate(sources: Resource[], basedir: string): Promise<string | undefined> {
    for (let start = 0; start < sources.length; start += SOURCES_AT_ONCE) {
      this.context.signal.throwIfAborted()
      const batch = sources.slice(start, start + SOURCES_AT_ONCE)
      const outOfDate = (await Promise.all(batch.map((source) => this.whyOutOfDate(source, basedir)))).find(
        Boolean,
      )
      if (outOfDate) return outOfDate
    }
    return undefined
  }

  private async whyOutOfDate(source: Resource, basedir: string): Promise<string | undefined> {
    const { project } = this.context
    const { platform } = project
    const toleranceMs = defaultGranularity(platform)
    const names = source.hasText
      ? await this.mapper(source.name.replaceAll('/', pathRules(platform).sep))
      : (this.mapper.always ?? [])
    const from = names.length > 0 ? await source.peek() : undefined
    if (from && !from.exists) this.missing.push(source)
    if (!from?.exists) return void this.skipped++
    this.compared++
    for (const name of names) {
      const target = new FileResource(resolveFile({ basedir, platform }, name), project)
      const to = await this.statOf(target)
      if (!to.exists) return `${target.label}, the target of ${source.label}, does not exist`
      if (from.modified === 0 || to.modified === 0)
        return `${(to.modified === 0 ? target : source).label} has no modification time`
      if (from.modified - toleranceMs > to.modified)
        return newerBy(source, target, from.modified - to.modified)
    }
    return undefined
  }

  private statOf(target: FileResource): Promise<ResourceInfo> {
    const info = this.targets.get(target.path) ?? target.stat()
    this.targets.set(target.path, info)
    return info
  }
}

function summarize({ compared, skipped }: Comparer, target: string): string {
  const rest = skipped > 0 ? ` (passed over ${skipped}: not mapped, or missing)` : ''
  if (compared === 0) return `has no source to compare${rest}`
  return `compared ${plural(compared, 'source')} with ${target}, and none is newer${rest}`
}

export async function compareTimes(input: SourcesAndTargets, context: Context): Promise<Verdict> {
  const { srcfile, targetfile, srcfiles, srcresources, mapper } = input
  const { project } = context
  const others = (await Promise.all(srcresources.map((each) => each.resources()))).flat()
  const hasNested = srcfiles.length > 0 || others.length > 0
  if (srcfile === undefined && !hasNested) {
    if (srcresources.length > 0) throw new NotYet('uptodate has no sources: srcresources is empty')
    throw new GateError('uptodate needs srcfile, or nested srcfiles or srcresources')
  }
  if (srcfile !== undefined && hasNested)
    throw new GateError('uptodate takes srcfile or nested sources, not both')
  const target = targetfile === undefined ? undefined : new FileResource(targetfile, project)
  const targetsOf = mapper ?? (target && mergingTo([target.path]))
  if (!targetsOf) throw new GateError('uptodate needs targetfile or a nested mapper')
  const to = await target?.stat()
  if (target && !to?.exists) return verdict(false, `${target.label} does not exist`)

  if (srcfile !== undefined) {
    // The mapper receives the full path of srcfile.
    const source = new FileResource(srcfile, project, srcfile)
    const from = await source.stat()
    if (!from.exists) throw new NotYet(`the source ${source.label} does not exist`)
    if (!mapper && target && to) {
      // With one source and one target, Ant allows no tolerance for timestamp granularity.
      if (from.modified > to.modified)
        return verdict(false, newerBy(source, target, from.modified - to.modified))
      return verdict(true, `${source.label} is not newer than ${target.label}`)
    }
    others.push(source)
  }

  const comparer = new Comparer(targetsOf, context)
  let outOfDate: string | undefined
  for (const set of srcfiles) outOfDate ??= await comparer.findOutOfDate(await set.resources(), set.dir)
  outOfDate ??= await comparer.findOutOfDate(others, project.basedir)
  if (!outOfDate && comparer.missing.length > 0)
    doubtMissing(context, comparer.missing, 'nothing there is newer')
  else if (comparer.compared === 0)
    doubtFew(
      context,
      comparer.skipped > 0
        ? 'the mapper gives no source a target, so none is newer'
        : 'uptodate has no sources, so none is newer',
    )
  return verdict(
    !outOfDate,
    outOfDate ?? summarize(comparer, target && !mapper ? target.label : 'the mapped targets'),
  )
}
