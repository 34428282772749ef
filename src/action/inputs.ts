import { getInput } from '@actions/core'
import type { Options } from '../gate/options.js'
import { parseBoolean, splitList } from '../gate/settings.js'

/** Untrimmed, so that lines and columns match what was written. */
const verbatim = (name: string): string => getInput(name, { trimWhitespace: false })

export const readSource = (): string => verbatim('condition')

export const readOptions = (): Options => ({
  file: getInput('file'),
  target: getInput('target'),
  properties: verbatim('properties'),
  propertiesFile: getInput('properties-file'),
  workingDirectory: getInput('working-directory'),
  wait: getInput('wait'),
  interval: getInput('interval'),
  stableFor: getInput('stable-for'),
  start: getInput('start'),
  abortIf: verbatim('abort-if'),
  strict: parseBoolean('strict', getInput('strict')),
  plugins: splitList(getInput('plugins')),
  token: getInput('token'),
  checkRunId: getInput('check-run-id'),
})
