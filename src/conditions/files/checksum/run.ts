import type { Context } from '../../../engine/declaring/context.js'
import { type Verdict, verdict } from '../../../engine/model/explanation.js'
import type { FileResource } from '../../../resources/file-resource.js'
import { BlockReader } from '../../../support/block-reader.js'
import { type Algorithm, ALGORITHM_NAMES, findAlgorithm } from '../../../java/digest/algorithms.js'
import { GateError } from '../../../support/errors.js'
import { pathRules } from '../../../support/paths.js'
import { listChoices, plural, quote } from '../../../support/wording.js'
import type { ChecksumInput } from './input.js'
import { filesToHash } from './files.js'
import { listedDigests, sidecarOf } from './sidecar.js'

/** Hashes each file on demand, and at most once. */
class Hasher {
  readonly algorithm: Algorithm
  private readonly reader = new BlockReader()
  private readonly digests = new Map<FileResource, string>()

  constructor(
    name: string,
    private readonly context: Context,
  ) {
    const algorithm = findAlgorithm(name)
    if (!algorithm) {
      const message = `checksum algorithm: ${quote(name)} is not one of ${listChoices(ALGORITHM_NAMES)}`
      throw new GateError(message, { attribute: 'algorithm' })
    }
    this.algorithm = algorithm
  }

  async digestOf(file: FileResource): Promise<string> {
    const known = this.digests.get(file)
    if (known) return known
    const hash = this.algorithm.start()
    for await (const block of this.reader.read(file.path, file.label, this.context.signal)) hash.update(block)
    const digest = hash.digest().toString('hex')
    this.digests.set(file, digest)
    return digest
  }

  /** Computes Ant's total checksum, which hashes each file's digest and name, sorted by name. */
  async totalOf(files: FileResource[]): Promise<string> {
    const { sep } = pathRules(this.context.project.platform)
    const named = files.map((file) => ({ file, name: file.name.replaceAll(sep, '/') }))
    const hash = this.algorithm.start()
    for (const { file, name } of named.sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name))) {
      hash.update(Buffer.from(await this.digestOf(file), 'hex'))
      hash.update(Buffer.from(name))
    }
    return hash.digest().toString('hex')
  }

  async describe(file: FileResource): Promise<string> {
    return `${file.label} has the ${this.algorithm.name} digest ${await this.digestOf(file)}`
  }
}

async function compareWithText(file: FileResource, wanted: string, hasher: Hasher): Promise<Verdict> {
  const [digest, seen] = [await hasher.digestOf(file), await hasher.describe(file)]
  if (digest === wanted) return verdict(true, seen)
  let advice = ''
  if (!/^[0-9a-f]{8,}$/i.test(wanted))
    advice = ', which is no digest; to set a property, wrap the statement in <project>'
  else if (digest === wanted.toLowerCase()) advice = '; write it in lower case, as Ant demands'
  else if (digest.length !== wanted.length) advice = ', which has another length; check it, and algorithm'
  return verdict(false, `${seen}, wanted ${quote(wanted)}${advice}`)
}

async function compareWithSidecar(
  file: FileResource,
  hasher: Hasher,
  input: ChecksumInput,
  context: Context,
): Promise<Verdict> {
  const sidecar = sidecarOf(file, input, context.project)
  const listed = await listedDigests(file, sidecar, input, context)
  if (typeof listed === 'string') return verdict(false, listed)
  const [digest, seen] = [await hasher.digestOf(file), await hasher.describe(file)]
  const comparable = listed.filter(({ length }) => length === digest.length)
  if (comparable.length === 0)
    return verdict(false, `${seen}, but ${sidecar.label} has one of another length; check algorithm`)
  const holds = comparable.every((each) => each === digest)
  return verdict(holds, `${seen}, ${holds ? `as ${sidecar.label} says` : `but ${sidecar.label} has another`}`)
}

export async function verifyChecksums(input: ChecksumInput, context: Context): Promise<Verdict> {
  const { property, totalproperty } = input
  const hasher = new Hasher(input.algorithm, context)
  const files = await filesToHash(input, context)
  if (totalproperty !== undefined)
    context.project.properties.decide(totalproperty, await hasher.totalOf(files))
  for (const file of files) {
    const found =
      property === undefined
        ? await compareWithSidecar(file, hasher, input, context)
        : await compareWithText(file, property, hasher)
    if (!found.holds && totalproperty !== undefined)
      return verdict(false, `${found.reason}; only to set ${totalproperty}, wrap the statement in <project>`)
    if (!found.holds || files.length === 1) return found
  }
  return verdict(
    true,
    `${files.length} files have the ${hasher.algorithm.name} digests in their checksum files`,
  )
}

/** Returns the digest of the first file and the total checksum of all files. */
export async function computeChecksums(
  input: ChecksumInput,
  context: Context,
): Promise<{ digest: string; total: string; seen: string }> {
  const hasher = new Hasher(input.algorithm, context)
  const files = await filesToHash(input, context)
  const [first] = files as [FileResource]
  const total = await hasher.totalOf(files)
  const seen =
    input.property === undefined
      ? `the total ${hasher.algorithm.name} digest of ${plural(files.length, 'file')} is ${total}`
      : await hasher.describe(first)
  return { digest: await hasher.digestOf(first), total, seen }
}
