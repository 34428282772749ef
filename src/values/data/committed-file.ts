import { existsSync } from 'node:fs'
import path from 'node:path'
import type { Context } from '../../engine/declaring/context.js'
import { prefixOf, readBlob } from '../../git/blobs.js'
import { fetchFile } from '../../github/records/committed-files.js'
import { commitIn, Sources } from '../../github/repository/sources.js'
import { ABSENT, Resource, type ResourceInfo } from '../../resources/resource.js'
import { NotYet } from '../../support/errors.js'
import { pathRules, showPath } from '../../support/paths.js'

/** A file's content at a commit. */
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

/**
 * Returns the root of the separate checkout that contains the file, or else the base folder. A submodule does
 * not count, since its `.git` is a file.
 */
function checkoutFolderOf(file: string, basedir: string): string {
  const folder = path.dirname(file)
  if (folder === file || path.join(basedir, path.sep).startsWith(path.join(folder, path.sep))) return basedir
  const isCheckout = existsSync(path.join(folder, '.git', 'HEAD'))
  return isCheckout ? folder : checkoutFolderOf(folder, basedir)
}

/**
 * Returns a function that opens an absolute path at `ref`. It reads from the checkout if possible, and
 * otherwise from GitHub.
 */
export function committedFiles(ref: string, context: Context): (file: string) => Resource {
  const { project } = context
  const rules = pathRules(project.platform)

  async function read(file: string, label: string): Promise<Buffer | undefined> {
    const folder = checkoutFolderOf(file, project.basedir)
    const sources = await Sources.open(context, folder)
    const [root, prefix] = sources.checkout
      ? [folder, await prefixOf(context, folder)]
      : [project.run.env.GITHUB_WORKSPACE || project.run.workingDirectory, '']
    const relative = rules.relative(root, file)
    const name = path.posix.join(prefix, relative.replaceAll(rules.sep, '/'))
    if (rules.isAbsolute(relative) || /^\.\.?(\/|$)/.test(name)) return undefined
    let known: string | undefined
    return sources.ask(
      `what ${label} holds`,
      async (checkout) =>
        readBlob(checkout, (known = (await sources.findIn(checkout, ref)).id), name, context),
      async (repository) => {
        const commit = known ?? (await sources.findOnGitHub(repository, ref))
        return sources.byId(
          async (checkout) => readBlob(checkout, await commitIn(checkout, commit), name, context),
          () => fetchFile(repository, name, commit),
        )
      },
    )
  }

  return (file) => {
    const label = `${showPath(project, file)} at ${ref}`
    return new CommittedFile(rules.basename(file), label, () => read(file, label))
  }
}
