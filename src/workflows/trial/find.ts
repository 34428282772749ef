// Finds the workflow and the gates that the arguments of `try` name.
import fs from 'node:fs'
import path from 'node:path'
import { decodeText } from '../../support/decode.js'
import { GateError } from '../../support/errors.js'
import { suggest, typoAmong } from '../../support/nearest.js'
import { readFileBytes } from '../../support/read-file.js'
import { listChoices } from '../../support/wording.js'
import { makeSource } from '../../syntax/parse.js'
import { type GateStep, gatesOf, readWorkflow, type Workflow } from '../gates.js'
import { get, textOf } from '../yaml.js'

export interface FoundGates {
  workflow: Workflow
  /** The repository's folder. */
  root: string
  gates: GateStep[]
}

const IS_YAML = /\.ya?ml$/i

export const isFile = (file: string): boolean => fs.existsSync(file) && fs.statSync(file).isFile()

/** Returns undefined if the word names no workflow. It is then a source. */
function locate(word: string, root: string): string | undefined {
  const folders = ['.', root].map((each) => path.resolve(each, '.github', 'workflows'))
  const names = IS_YAML.test(word) ? [word] : [`${word}.yml`, `${word}.yaml`]
  const places = [
    ...(IS_YAML.test(word) ? [path.resolve(word)] : []),
    ...folders.flatMap((folder) => names.map((name) => path.join(folder, name))),
  ]
  const file = places.find(isFile)
  if (file) return file
  const known = folders.flatMap((folder) => (fs.existsSync(folder) ? fs.readdirSync(folder) : []))
  if (!IS_YAML.test(word) && !names.some((name) => typoAmong(name, known))) return undefined
  throw new GateError(
    `there is no workflow ${word}, here or in .github/workflows${suggest(path.basename(names[0] ?? word), known)}`,
  )
}

/** The gate's name for `--step`. A gate without an id or a name is numbered by its position in the job. */
export const nameOf = ({ job, id, node, index }: GateStep): string =>
  `${job.id}.${id ?? textOf(get(node, 'name')) ?? index + 1}`

function pick(gates: GateStep[], step: string): GateStep[] {
  const byId = gates.filter(({ id }) => id === step)
  const picked =
    byId.length > 0
      ? byId
      : gates.filter((gate) => [nameOf(gate), gate.job.id, textOf(get(gate.node, 'name'))].includes(step))
  if (picked.length > 0) return picked
  throw new GateError(`--step: there is no gate ${step}; write ${listChoices(gates.map(nameOf))}`)
}

/** `here` is the root of the user's current repository. A workflow's path may lead to another repository. */
export async function findGates(
  word: string,
  step: string | undefined,
  here: string,
): Promise<FoundGates | undefined> {
  const file = locate(word, here)
  if (!file) return undefined
  const workflow = readWorkflow(makeSource(decodeText(await readFileBytes(file, word)), file))
  const root = /^(.+)[\\/]\.github[\\/]/s.exec(file)?.[1] ?? here
  const gates = gatesOf(workflow, root)
  if (gates.length === 0) throw new GateError(`${word} has no step that uses antgate`)
  return { workflow, root, gates: step === undefined ? gates : pick(gates, step) }
}
