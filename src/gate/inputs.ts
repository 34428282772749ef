import type { Options } from './options.js'
import { parseBoolean, splitList } from './settings.js'

/** Those of action.yml. */
export const INPUTS =
  `condition file check target properties properties-file working-directory wait interval stable-for
  start abort-if fail-on-false strict summary plugins token check-run-id`.split(/\s+/)

/** The options that a step's inputs stand for. `verbatim` gives an input untrimmed, or empty text. */
export function optionsOfInputs(verbatim: (name: string) => string): Options {
  const input = (name: string): string => verbatim(name).trim()
  return {
    file: input('file'),
    target: input('target'),
    properties: verbatim('properties'),
    propertiesFile: input('properties-file'),
    workingDirectory: input('working-directory'),
    wait: input('wait'),
    interval: input('interval'),
    stableFor: input('stable-for'),
    start: input('start'),
    abortIf: verbatim('abort-if'),
    strict: parseBoolean('strict', input('strict')),
    plugins: splitList(input('plugins')),
    token: input('token'),
    checkRunId: input('check-run-id'),
  }
}
