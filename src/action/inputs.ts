import { getInput } from '@actions/core'
import { optionsOfInputs } from '../gate/inputs.js'
import type { Options } from '../gate/options.js'

/** Untrimmed, so that lines and columns match what was written. */
const verbatim = (name: string): string => getInput(name, { trimWhitespace: false })

export const readSource = (): string => verbatim('condition')

export const readOptions = (): Options => optionsOfInputs(verbatim)
