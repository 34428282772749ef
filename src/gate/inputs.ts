import type { Options } from './options.js'
import { parseBoolean, splitList } from './settings.js'

/** The inputs that action.yml declares. */
export const INPUTS =
  `condition file check target properties properties-file working-directory wait interval stable-for
  start abort-if fail-on-false strict summary plugins token check-run-id`.split(/\s+/)

/** Converts a step's inputs to options. `verbatim` returns an input untrimmed, or empty text if it is not set. */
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
