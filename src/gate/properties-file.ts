import { Project, type Run } from '../engine/declaring/project.js'
import { resolveEntries } from '../engine/state/expansion.js'
import { decodeProperties } from '../java/formats/properties.js'
import { decodeText } from '../support/decode.js'
import { resolveFile } from '../support/paths.js'
import { readFileBytes } from '../support/read-file.js'
import { isDotenvName, parseDotenv } from '../values/data/formats/dotenv.js'

/** Parses a dotenv file. `$$` is not special there, so each `$` that does not begin a reference is escaped. */
function dotenvEntries(bytes: Buffer, name: string, { warn }: Run): Map<string, string> {
  const entries = parseDotenv(decodeText(bytes, { onGuess: (message) => warn(`${name} ${message}`) }), name)
  return new Map([...entries].map(([key, value]) => [key, value.replace(/\$(?!\{[\w.-]+\})/g, '$&$&')]))
}

/** Reads the input `properties-file`. Its `${name}` references may refer to the `given` properties. */
export async function readPropertiesFile(
  name: string,
  given: ReadonlyMap<string, string>,
  run: Run,
): Promise<Map<string, string>> {
  const file = resolveFile({ basedir: run.workingDirectory, platform: run.platform }, name)
  const bytes = await readFileBytes(file, `the properties-file ${name}`)
  const entries = isDotenvName(name)
    ? dotenvEntries(bytes, name, run)
    : decodeProperties(bytes, name, run.warn)
  const { properties } = new Project(run)
  return resolveEntries(entries, (key) => given.get(key) ?? properties.get(key))
}
