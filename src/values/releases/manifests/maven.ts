import { asText } from '../../../engine/answers/reading.js'
import type { Value } from '../../../engine/answers/value.js'
import { dig, expand, type Manifest, textAt, Undetermined } from './manifest.js'

const MOST_PARENTS = 20

/** The project, and then those of its parents that lie where Maven looks first. */
async function lineageOf(manifest: Manifest, project: Value, left = MOST_PARENTS): Promise<Value[]> {
  const wanted = textAt(project, 'parent', 'artifactId')
  const path = textAt(project, 'parent', 'relativePath') ?? '../pom.xml'
  if (!wanted || !path || left === 0) return [project]
  const file = (await manifest.beside(path)) ?? (await manifest.beside(`${path}/pom.xml`))
  const parent = dig(await file?.load('xml'), 'project')
  if (!file || !parent || textAt(parent, 'artifactId') !== wanted) return [project]
  return [project, ...(await lineageOf(file, parent, left - 1))]
}

/** The `-Dname=value` options that Maven adds to every command. */
async function configuredFor(manifest: Manifest): Promise<Map<string, string>> {
  for await (const file of manifest.above('.mvn/maven.config')) {
    const options = asText(await file.load('read')).replace(/^#.*/gm, '')
    return new Map(
      [...options.matchAll(/(?<!\S)-D\s*([^\s=]+)="?([^\s"]*)/g)].map(([, name = '', value = '']) => [
        name,
        value,
      ]),
    )
  }
  return new Map()
}

export async function mavenVersion(manifest: Manifest): Promise<string | undefined> {
  const project = dig(await manifest.load('xml'), 'project')
  if (!project) throw new Undetermined('its root is not <project>')
  const version = textAt(project, 'version') ?? textAt(project, 'parent', 'version')
  if (!version?.includes('${')) return version
  const [configured, lineage] = [await configuredFor(manifest), await lineageOf(manifest, project)]
  return expand(version, /\$\{([^}]*)\}/, (name) =>
    /^(project\.)?parent\.version$/.test(name)
      ? textAt(project, 'parent', 'version')
      : (configured.get(name) ??
        lineage.map((each) => textAt(each, 'properties', name)).find((value) => value !== undefined)),
  )
}
