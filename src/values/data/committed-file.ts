import path from 'node:path'
import type { Context } from '../../engine/declaring/context.js'
import { prefixOf, readBlob } from '../../git/blobs.js'
import { Checkout } from '../../git/checkout.js'
import { GitCannotTell, whyNot } from '../../git/run.js'
import { ABSENT, Resource, type ResourceInfo } from '../../resources/resource.js'
import { GateError, NotYet } from '../../support/errors.js'
import { pathRules, showPath } from '../../support/paths.js'

/** A file as a commit has it. */
class CommittedFile extends Resource {
  private content?: Promise<Buffer | undefined>

  constructor(
    readonly name: string,
    readonly label: string,
    private readonly read: () => Promise<Buffer | undefined>,
  ) {
    super()
  }

  async stat(): Promise<ResourceInfo> {
    const content = await (this.content ??= this.read())
    return content ? { ...ABSENT, exists: true, size: content.length } : ABSENT
  }

  async *open(): AsyncGenerator<Buffer> {
    const content = await (this.content ??= this.read())
    if (!content) throw new NotYet(`there is no file ${this.label}`)
    yield content
  }
}

/** Gives the file at an absolute path as `ref` has it: from the checkout where that can answer, or else from GitHub. */
export async function committedFiles(ref: string, context: Context): Promise<(file: string) => Resource> {
  const { project } = context
  const rules = pathRules(project.platform)
  const checkout = await Checkout.open(context).catch(whyNot)
  const hasCheckout = checkout instanceof Checkout
  const commit = hasCheckout ? await checkout.findCommit(ref) : undefined
  const [root, prefix] = hasCheckout
    ? [project.basedir, await prefixOf(context)]
    : [project.run.env.GITHUB_WORKSPACE || project.run.workingDirectory, '']

  async function read(file: string, label: string): Promise<Buffer | undefined> {
    const relative = rules.relative(root, file)
    const name = path.posix.join(prefix, relative.replaceAll(rules.sep, '/'))
    if (rules.isAbsolute(relative) || /^\.\.?(\/|$)/.test(name)) return undefined
    const local = commit ? await readBlob(commit, name, context).catch(whyNot) : checkout
    if (local === undefined || Buffer.isBuffer(local)) return local
    const { fetchFile } = await import('../../github/records/committed-files.js')
    // To GitHub, HEAD is the default branch.
    const head = hasCheckout && /^HEAD\b(?![-./])/.test(ref) ? await checkout.findCommit('HEAD') : undefined
    return fetchFile(name, commit ?? ref.replace(/^HEAD/, head ?? 'HEAD'), context).catch(
      (error: unknown) => {
        if (!(error instanceof GateError)) throw error
        const lack = local instanceof GitCannotTell ? local.message : `the checkout has no ${ref}`
        throw new (error.retry ? NotYet : GateError)(
          `${label} cannot be read: ${lack}, and ${error.message}. If the name is right, give actions/checkout fetch-depth: 0`,
        )
      },
    )
  }

  return (file) => {
    const label = `${showPath(project, file)} at ${ref}`
    return new CommittedFile(rules.basename(file), label, () => read(file, label))
  }
}
