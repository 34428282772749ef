// Finds paths, workflows and checks that do not exist, but are close to a name that the repository has.
import { VALUE } from '../../engine/declaring/kinds.js'
import path from 'node:path'
import { quoted } from '../../engine/declaring/call.js'
import { splitList } from '../../gate/settings.js'
import { nearest, nearMissAmong, typoAmong } from '../../support/nearest.js'
import { get, textOf } from '../yaml.js'
import {
  type CheckedGate,
  earlierSteps,
  inputOf,
  isCheckout,
  isComputed,
  isMentionedBefore,
  type Named,
  namedIn,
  opaqueSteps,
  runsProgram,
  rangeOf,
} from './gate.js'
import { folderOf } from './source.js'

const WORKFLOWS = '.github/workflows'
const WILD = /[*?[\]{}()|$]/

/**
 * A different extension (`app.js` beside `app.ts`) is build output, and no typo. `isStrict` accepts only clear
 * typos.
 */
function nearName(name: string, others: string[], isStrict: boolean): string | undefined {
  const split = (text: string): [string, string] => {
    const ending = path.posix.extname(text)
    return [text.slice(0, text.length - ending.length), ending.toLowerCase().replace('.yaml', '.yml')]
  }
  const [stem, ending] = split(name)
  return others.find((other) => {
    const [otherStem, otherEnding] = split(other)
    // The added dot makes a name as short as `src` long enough for `typoAmong`.
    const isSwap = (a: string, b: string): boolean =>
      a.length === b.length && typoAmong(`.${a}`, [`.${b}`]) !== undefined
    if (stem === otherStem) return ending === otherEnding || isSwap(ending, otherEnding)
    if (ending !== otherEnding) return false
    if (typoAmong(stem, [otherStem]) || isSwap(stem, otherStem)) return true
    return (
      !isStrict &&
      ([`${stem}s`, stem.replace(/s$/, '')].includes(otherStem) ||
        nearMissAmong(stem, [otherStem]) !== undefined)
    )
  })
}

/** `not exists('prod.yml')` beside `prod.yaml` is a deliberate ban on the other spelling. */
function isBan({ call, text, definition }: Named, meant: string | undefined): boolean {
  const { source, offset } = call.element.at
  const plain = (name: string): string => name.toLowerCase().replace(/\.yaml$/, '.yml')
  const asksIfThere = definition.name === 'exists' || call.argument('status') !== undefined
  return (
    asksIfThere &&
    /(\bnot\s+|!)$/.test(source.text.slice(Math.max(offset - 10, 0), offset)) &&
    plain(text) === plain(meant ?? '')
  )
}

/** Corrects the first segment of the path that does not exist, provided that the later plain segments then exist. */
function correctPath(
  written: string,
  folder: string,
  gate: CheckedGate,
  mayBeMade: boolean,
): string | undefined {
  const [, lead = '', rest = ''] = /^(!?(?:\.\/)?)(.*)$/s.exec(written) ?? []
  const names = rest.split('/')
  let isCorrected = false
  for (const [index, name] of names.entries()) {
    if (name === '..' || (name === '' && index === 0)) return undefined
    if (name === '' || WILD.test(name)) break
    const there = gate.repository.namesIn(path.posix.join(folder, ...names.slice(0, index)))
    if (there.includes(name)) continue
    if (isCorrected || (mayBeMade && isMentionedBefore(gate, name))) return undefined
    const meant = nearName(name, there, mayBeMade)
    if (meant === undefined) return undefined
    names[index] = meant
    isCorrected = true
  }
  return isCorrected ? lead + names.join('/') : undefined
}

function report(
  gate: CheckedGate,
  { text, place, isWhole }: Pick<Named, 'text' | 'place' | 'isWhole'>,
  what: string,
  meant: string | undefined,
): void {
  // A source that names both spellings expects either.
  if (meant === undefined || place.at.source.text.includes(quoted(meant))) return
  gate.report(
    'near-path',
    `${what} ${text}; did you mean ${meant}?`,
    place,
    isWhole ? quoted(meant) : undefined,
  )
}

/** `defaults.run.working-directory` applies only to `run` steps. */
function checkRunFolder(gate: CheckedGate, { text, place }: Named): void {
  const { step, workflow, repository } = gate
  const [folder] = [step.job.node, workflow.root].flatMap(
    (node) => textOf(get(node, 'defaults', 'run', 'working-directory')) ?? [],
  )
  const [first = ''] = text.replace(/^\.\//, '').split('/')
  if (
    !folder ||
    /^\.\/?$|\$/.test(folder) ||
    /^[.!]*$/.test(first) ||
    WILD.test(first) ||
    step.inputs.has('working-directory')
  )
    return
  const isMadeThere = (): boolean =>
    opaqueSteps(gate).some(
      ({ node }) =>
        !get(node, 'working-directory') && (textOf(get(node, 'run')) ?? '').split(/[\s='"]/).includes(text),
    )
  if (
    repository.namesIn('.').includes(first) ||
    !(repository.namesIn(folder).includes(first) || isMadeThere())
  )
    return
  gate.report(
    'near-path',
    `${text} is looked for in the root, as defaults.run is only for run steps; give the gate working-directory: ${folder}`,
    place,
  )
}

/** A file that is read must exist, so a looser match is enough where no step can have created it. */
function similarFile(
  { text, definition, isPartial }: Named,
  folder: string,
  { repository }: CheckedGate,
): string | undefined {
  const { dir, name, ext, base } = path.posix.parse(text)
  const there = repository.namesIn(path.posix.join(folder, dir))
  if (
    definition.kind !== VALUE ||
    isPartial ||
    WILD.test(text) ||
    /^\/|\.\./.test(text) ||
    !ext ||
    there.includes(base)
  )
    return undefined
  const stems = there.flatMap((other) => (other.endsWith(ext) ? other.slice(0, -ext.length) : []))
  const meant = name.length > 6 ? nearest(name, stems) : undefined
  return meant && path.posix.join(dir, meant + ext)
}

/** Where the job checks this repository out: '' for the workspace, a folder with its slash, or undefined if unknown. */
function prefixOf(gate: CheckedGate): string | undefined {
  const checkouts = earlierSteps(gate).filter(isCheckout)
  const given = (key: string): string[] =>
    checkouts.flatMap(({ node }) => textOf(get(node, 'with', key)) ?? [])
  const [folder] = given('path')
  if (given('repository').length > 0 || given('ref').some((ref) => !ref.includes('${{'))) return undefined
  if (folder === undefined) return ''
  return checkouts.length > 1 || folder.includes('${{')
    ? undefined
    : path.posix.join(folder, '/').replace(/^\.\//, '')
}

function checkPaths(gate: CheckedGate): void {
  const whole = ({ text, isPartial }: Named): string => (isPartial ? text.replace(/[^/]*$/, '') : text)
  for (const named of namedIn(gate, 'file from root')) {
    const meant = correctPath(whole(named), '.', gate, false)
    if (!isBan(named, meant)) report(gate, named, 'nothing in the repository matches', meant)
  }
  const [folder, prefix] = [folderOf(gate), prefixOf(gate)]
  if (!folder || prefix === undefined) return
  const mayBeMade = gate.workflow.isAction || opaqueSteps(gate).length > 0 || runsProgram(gate)
  for (const named of namedIn(gate, 'file')) {
    const isAsItIs = !mayBeMade && !named.call.argument('ref')
    if (prefix) {
      const text = whole(named)
      const inside =
        folder === '.' && text.startsWith(prefix)
          ? correctPath(text.slice(prefix.length), '.', gate, mayBeMade)
          : undefined
      const isOutside = folder === '.' && isAsItIs && !text.startsWith(prefix) && gate.repository.fileAt(text)
      report(gate, named, 'the workspace has no', isOutside ? prefix + text : inside && prefix + inside)
      continue
    }
    const meant =
      correctPath(whole(named), folder, gate, mayBeMade) ??
      (isAsItIs ? similarFile(named, folder, gate) : undefined)
    if (!isBan(named, meant)) report(gate, named, 'the repository has no', meant)
    checkRunFolder(gate, named)
  }
  if (prefix) return
  for (const name of ['working-directory', 'file', 'properties-file', 'plugins']) {
    const input = inputOf(gate, name)
    for (const text of input && !isComputed(input) ? splitList(input.text) : []) {
      const meant = correctPath(text, name === 'working-directory' ? '.' : folder, gate, mayBeMade)
      if (input && meant)
        gate.report(
          'near-path',
          `the repository has no ${text}; did you mean ${meant}?`,
          rangeOf(input),
          text === input.text ? meant : undefined,
        )
    }
  }
}

type CheckNames = { names: string[]; byId: Map<string, string> }

/** The check name of each job, and the same by the job's id. */
function listCheckNames({ repository, workflow }: CheckedGate): CheckNames {
  const jobs = [workflow, ...repository.workflows()].flatMap((each) => (each.isAction ? [] : each.jobs))
  const named = jobs.flatMap(({ id, node }): [string, string][] => {
    const name = get(node, 'name')
    return isComputed(name) ? [] : [[id, textOf(name) ?? id]]
  })
  return { names: [...new Set(named.map(([, name]) => name))], byId: new Map(named) }
}

/** Keyed by the map of a workflow's gates, which lasts for one check of that workflow. */
const checkNamesCache = new WeakMap<object, CheckNames>()

export function checkNames(gate: CheckedGate): void {
  checkPaths(gate)
  for (const named of namedIn(gate, 'workflow')) {
    const [name, there] = [path.posix.basename(named.text), gate.repository.namesIn(WORKFLOWS)]
    if (!named.isPartial && !there.includes(name))
      report(gate, named, 'the repository has no workflow', nearName(name, there, false))
  }
  const checks = namedIn(gate, 'check').filter(({ isPartial }) => !isPartial)
  if (checks.length === 0) return
  const { names, byId } = checkNamesCache.get(gate.gates) ?? listCheckNames(gate)
  checkNamesCache.set(gate.gates, { names, byId })
  for (const named of checks) {
    // A check may be written as `Workflow / job (matrix values)`.
    const [, before = '', job = '', after = ''] = /^(.* \/ )?(.*?)( \(.*\)|\*)?$/s.exec(named.text) ?? []
    if (
      job.includes('*') ||
      names.some(
        (name) =>
          [job, job + after, before + job + after].includes(name) || (after === '*' && name.startsWith(job)),
      )
    )
      continue
    const meant = byId.get(job) ?? nearMissAmong(job, names)
    report(gate, named, 'no job of the repository has the name', meant && before + meant + after)
  }
}
