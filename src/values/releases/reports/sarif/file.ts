import path from 'node:path'
import { unescape } from 'node:querystring'
import { pathRules, type PathScope, showPath } from '../../../../support/paths.js'
import { at, type Json, listAt, numberAt, textAt } from '../fields.js'
import { itemAt } from './run.js'

const SCHEME = /^[a-z][a-z\d+.-]+:/i

/**
 * Resolves an artifactLocation (section 3.4). The path is relative to the working directory if the file is
 * inside it, and otherwise as the scanner wrote it.
 */
export function fileOf(location: Json, run: Json, scope: PathScope): string {
  const listed = at(itemAt(listAt(run, 'artifacts'), numberAt(location, 'index')), 'location')
  const own = textAt(location, 'uri') === undefined ? listed : location
  let [uri = '', root = ''] = [textAt(own, 'uri')]
  const seen = new Set<string>()
  for (let id = textAt(own, 'uriBaseId'); id && !seen.has(id) && !root && !SCHEME.test(uri);) {
    seen.add(id)
    const base = at(run, 'originalUriBaseIds', id)
    const folder = textAt(base, 'uri')?.replace(/[^/]$/, '$&/') ?? ''
    if (SCHEME.test(folder)) root = folder
    else uri = folder + uri
    id = textAt(base, 'uriBaseId')
  }
  const rules = pathRules(scope.platform)
  const shown = (each: string): string => {
    const name = unescape(each.replace(/^file:(\/\/(localhost)?(?=\/))?(\/(?=[a-z](:|%3A)))?/i, ''))
    if (SCHEME.test(name) || name === '') return name
    return path.posix.normalize((rules.isAbsolute(name) ? showPath(scope, name) : name).replaceAll('\\', '/'))
  }
  const whole = shown(root + uri)
  // A scanner in a container has the checkout in another folder.
  return SCHEME.test(whole) || path.win32.isAbsolute(whole) ? shown(uri) : whole
}
