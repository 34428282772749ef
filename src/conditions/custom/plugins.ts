import fs from 'node:fs'
import { pathToFileURL } from 'node:url'
import { GateError, messageOf } from '../../support/errors.js'
import type { CustomCondition } from './types.js'

type Define = (declaration: CustomCondition) => void
type PluginExport = CustomCondition | CustomCondition[] | ((api: { defineCondition: Define }) => unknown)

/**
 * A plugin's default export is a declaration, a list of declarations, or a function that receives
 * `defineCondition`.
 */
export async function loadPlugin(file: string, shownPath: string, defineCondition: Define): Promise<void> {
  if (!fs.existsSync(file)) throw new GateError(`the plugin ${shownPath} does not exist`)
  try {
    const module = (await import(/* webpackIgnore: true */ pathToFileURL(file).href)) as {
      default?: PluginExport
    }
    if (typeof module.default === 'function') await module.default({ defineCondition })
    else for (const declaration of [module.default ?? []].flat()) defineCondition(declaration)
  } catch (error) {
    throw new GateError(`the plugin ${shownPath} could not be loaded: ${messageOf(error)}`)
  }
}
