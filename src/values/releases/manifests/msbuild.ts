import type { Value } from '../../../engine/model/value.js'
import { Selection } from '../../data/formats/xml.js'
import { childrenOf, dig, expand, type Manifest, textAt, Undetermined } from './manifest.js'

/** Imports from these folders are MSBuild's own, which set no version. */
const TOOLSET =
  /^\$\((MSBuild(Tools|Bin|Extensions|SDKs)Path\w*|VSToolsPath|VCTargetsPath|FSharpTargetsPath)\)/i
const FILE_ABOVE = /\$\(\[MSBuild\]::Get(PathOf|DirectoryNameOf)FileAbove\(((?:[^()]|\$\(\w+\))*)\)\)/i
/** These packages compute the version from git, and overwrite the project's own. */
const VERSIONERS = /^(MinVer|Nerdbank\.GitVersioning|GitVersion\.MsBuild|GitVersionTask)$/i

const elementsIn = (parent: Value | undefined): [name: string, child: Value][] =>
  parent instanceof Selection ? parent.children() : []

/** Returns an Undetermined error instead of throwing it, so that it is thrown only if the version depends on it. */
async function deferred<T>(work: () => T | Promise<T>): Promise<T | Undetermined> {
  try {
    return await work()
  } catch (error) {
    if (error instanceof Undetermined) return error
    throw error
  }
}

/** Evaluates properties as MSBuild does: in document order, with each import expanded in place. */
class Evaluation {
  /** The keys are property names in lower case. */
  private readonly properties = new Map<string, string | Undetermined>()
  private readonly imported = new Set<string>()
  /** An import that could not be read may have set any property. */
  private unread?: Undetermined
  /** Set if a target or a package changes the version during the build. */
  setDuringBuild?: Undetermined

  constructor(private readonly project: Manifest) {}

  get(name: string): string | undefined {
    const value = this.properties.get(name.toLowerCase()) ?? this.unread
    if (value instanceof Undetermined) throw value
    return value
  }

  set(name: string, value: string | Undetermined): void {
    this.properties.set(name.toLowerCase(), value)
  }

  /** `uncertainty` says why it is unknown whether the file is imported. */
  async read(file: Manifest, uncertainty?: Undetermined): Promise<void> {
    // MSBuild imports a file only once, so after an uncertain import a second import of that file is uncertain too.
    if (this.imported.has(file.path)) return
    this.imported.add(file.path)
    const root = dig(await file.load('xml'), 'Project')
    if (!root) throw new Undetermined(`the root of ${file.file.label} is not <Project>`)
    await this.walk(root, file, uncertainty)
  }

  async readAbove(name: string): Promise<void> {
    const switched = await deferred(() => this.get(`Import${name.replaceAll('.', '')}`))
    if (typeof switched === 'string' && /^false$/i.test(switched)) return
    for await (const file of this.project.above(name)) return this.read(file)
  }

  /** `own` lists the properties that are being given a default. They expand to '' if nothing has set them. */
  private async expand(written: string, file: Manifest, own: string[] = []): Promise<string> {
    const known: Record<string, string> = {
      msbuildthisfiledirectory: `${file.folder}/`,
      msbuildprojectdirectory: this.project.folder,
    }
    const [call, kind, list = ''] = FILE_ABOVE.exec(written) ?? []
    if (call) {
      const parts = (await this.expand(list, file))
        .split(',')
        .map((part) => part.trim().replace(/^['`]|['`]$/g, ''))
      const [name = '', start = '.'] = /^path/i.test(kind ?? '') ? parts : parts.reverse()
      let found = ''
      for await (const other of file.at(`${start}/_`).above(name)) {
        found = /^path/i.test(kind ?? '') ? other.path : other.folder
        break
      }
      return this.expand(
        written.replace(call, () => found),
        file,
        own,
      )
    }
    return expand(written, /\$\(([^)]*)\)/, (name) => {
      const key = name.toLowerCase()
      return Object.hasOwn(known, key)
        ? known[key]
        : (this.get(key) ?? (own.some((each) => each.toLowerCase() === key) ? '' : undefined))
    })
  }

  /**
   * Evaluates a Condition. Only `Exists` and comparisons with '' are supported, which covers defaults and
   * optional imports.
   */
  private async holds(element: Value, file: Manifest, own: string[], base: Manifest): Promise<boolean> {
    const condition = textAt(element, '@Condition')?.trim()
    if (!condition) return true
    const expanded = await this.expand(condition, file, own)
    const [, not, path] = /^(!?)\s*Exists\s*\(\s*'([^']*)'\s*\)$/i.exec(expanded) ?? []
    if (path !== undefined) return (path !== '' && (await base.at(path).file.stat()).exists) === (not === '')
    const [, tested, operator] = /^'?([^'=!]*?)'?\s*([=!])=\s*''$/.exec(expanded) ?? []
    if (!operator) throw new Undetermined(condition)
    return !tested === (operator === '=')
  }

  private async walk(parent: Value, file: Manifest, outer?: Undetermined, isGroup = false): Promise<void> {
    const unknown = (): Undetermined =>
      new Undetermined(`it depends on a Condition in ${file.file.label}, which only the build can judge`)
    for (const [name, element] of elementsIn(parent)) {
      const own = isGroup ? [name] : elementsIn(element).map(([each]) => each)
      // MSBuild resolves a relative path in a Condition against the project, except in these elements.
      const base = /^(PropertyGroup|Import|ImportGroup)$/.test(name) ? file : this.project
      const holds = await deferred(() => this.holds(element, file, own, base))
      if (holds === false) continue
      const uncertainty = outer ?? (holds === true ? undefined : unknown())
      if (isGroup)
        this.set(
          name,
          uncertainty ?? (await deferred(() => this.expand(textAt(element, '#text') ?? '', file))),
        )
      else if (name === 'Import') await this.import(element, file, uncertainty)
      else if (name === 'Target' || name === 'ItemGroup') this.noteBuildTimeVersion(element, file)
      else if (/^(PropertyGroup|ImportGroup|Choose|When|Otherwise)$/.test(name))
        await this.walk(element, file, uncertainty, name === 'PropertyGroup')
      // The first <When> that holds ends a <Choose>.
      if (!isGroup && name === 'When' && holds === true) return
      if (!isGroup && name === 'When') outer = uncertainty
    }
  }

  private async import(element: Value, file: Manifest, uncertainty?: Undetermined): Promise<void> {
    const written = textAt(element, '@Project')?.trim() ?? ''
    if (dig(element, '@Sdk') || TOOLSET.test(written)) return
    const path = await deferred(() => this.expand(written, file))
    const other = typeof path === 'string' ? await file.beside(path) : undefined
    if (other) return this.read(other, uncertainty)
    const cause = typeof path === 'string' && !/[*?;]/.test(path) ? 'is not there' : 'only the build can find'
    this.unread = new Undetermined(`${file.file.label} imports ${written}, which ${cause}`)
    this.properties.clear()
  }

  private noteBuildTimeVersion(element: Value, file: Manifest): void {
    const versioner = ['PackageReference', 'GlobalPackageReference']
      .flatMap((name) => childrenOf(element, name))
      .map((reference) => textAt(reference, '@Include') ?? '')
      .find((name) => VERSIONERS.test(name))
    const isSet = childrenOf(element, 'PropertyGroup').some((group) => dig(group, 'Version') !== undefined)
    if (versioner ?? isSet)
      this.setDuringBuild = new Undetermined(
        `${versioner ?? `a <Target> in ${file.file.label}`} sets it during the build`,
      )
  }
}

export async function msbuildVersion(manifest: Manifest): Promise<string | undefined> {
  const evaluation = new Evaluation(manifest)
  const isProject = /proj$/i.test(manifest.path)
  if (isProject)
    for (const name of ['Build', 'Packages']) await evaluation.readAbove(`Directory.${name}.props`)
  await evaluation.read(manifest)
  // The SDK joins the prefix and the suffix before it imports Directory.Build.targets.
  const version = await deferred(() => {
    const prefix = evaluation.get('Version') ? undefined : evaluation.get('VersionPrefix')
    return prefix && [prefix, evaluation.get('VersionSuffix')].filter(Boolean).join('-')
  })
  if (version) evaluation.set('Version', version)
  if (isProject) await evaluation.readAbove('Directory.Build.targets')
  if (evaluation.setDuringBuild) throw evaluation.setDuringBuild
  return evaluation.get('Version') || evaluation.get('PackageVersion')
}
