import fs from 'node:fs'
import path from 'node:path'
import semver from 'semver'

export const manifestOf = (folder) => JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'))

/** The folders of the packages that these files belong to. */
export function packagesOf(files) {
  const folders = files.flatMap((file) => /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(file)?.[0] ?? [])
  return [...new Set(folders)].sort()
}

export function licenceOf(folder) {
  const { name, license } = manifestOf(folder)
  const file = fs.readdirSync(folder).find((each) => /^licen[cs]e/i.test(each))
  return `${name}\n${license}\n${file ? fs.readFileSync(path.join(folder, file), 'utf8') : ''}\n`
}

/** Names each package that does not support the oldest Node in `range`. */
export function unsupportedEngines(folders, range) {
  const oldest = semver.minVersion(range)
  return folders
    .map(manifestOf)
    .filter(({ engines }) => !semver.satisfies(oldest, engines?.node ?? '*'))
    .map(
      ({ name, version, engines }) =>
        `${name}@${version} needs Node ${engines.node}, but is bundled for ${oldest}`,
    )
}
