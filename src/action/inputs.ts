import { getInput } from '@actions/core'
import { optionsOfInputs } from '../gate/inputs.js'
import type { Options } from '../gate/options.js'

/** Reads an input without trimming, so that reported lines and columns match what the user wrote. */
const verbatim = (name: string): string => getInput(name, { trimWhitespace: false })

export const readSource = (): string => verbatim('condition')

export const readOptions = (): Options => optionsOfInputs(verbatim)
