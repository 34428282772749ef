// What the build says and checks about the packages that it bundles.
import fs from 'node:fs'
import path from 'node:path'
import semver from 'semver'

export const readManifest = (folder) => JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'))

const PACKAGE_FOLDER = /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/

function readPackage(folder) {
  const { name, version, license, engines } = readManifest(folder)
  const files = fs.readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file))
  const licenceTexts = files.sort().map((file) => fs.readFileSync(path.join(folder, file), 'utf8'))
  return { id: `${name}@${version}`, name, version, license, licenceTexts, node: engines?.node }
}

/** The packages that these files belong to, sorted, with each version once. */
export function findPackages(files) {
  const folders = new Set(files.flatMap((file) => PACKAGE_FOLDER.exec(file)?.[0] ?? []))
  const byId = new Map([...folders].map(readPackage).map((each) => [each.id, each]))
  return [...byId.keys()].sort().map((id) => byId.get(id))
}

/**
 * A message for each package that cannot be shipped. `nodeRange` is what antgate supports. This check is why
 * package.json overrides content-type, whose version 3 needs Node 22.
 */
export function checkPackages(packages, nodeRange) {
  const oldest = semver.minVersion(nodeRange)
  return packages.flatMap(({ id, license, node = '*' }) => [
    ...(semver.satisfies(oldest, node) ? [] : [`${id} needs Node ${node}, but is bundled for ${oldest}`]),
    ...(typeof license === 'string' ? [] : [`${id} names no licence in its package.json`]),
  ])
}

export const formatLicences = (packages) =>
  packages.map(({ id, license, licenceTexts }) => [id, license, ...licenceTexts].join('\n')).join('\n\n')

function toComponent({ name, version, license }) {
  const purl = `pkg:npm/${name.replace('@', '%40')}@${encodeURIComponent(version)}`
  const [, group, bareName] = /^(?:(@.*)\/)?(.*)$/.exec(name)
  const licence = license.includes(' ') ? { expression: license } : { license: { id: license } }
  return { type: 'library', 'bom-ref': purl, group, name: bareName, version, purl, licenses: [licence] }
}

/** A CycloneDX bill of materials. It has no timestamp or serial number, so that the build is reproducible. */
export function formatSbom({ name, version, license }, packages) {
  const components = packages.map(toComponent)
  const sbom = {
    bomFormat: 'CycloneDX',
    specVersion: '1.6',
    version: 1,
    // antgate is not on npm, so it has no purl.
    metadata: {
      component: {
        type: 'application',
        'bom-ref': name,
        name,
        version,
        licenses: [{ license: { id: license } }],
      },
    },
    components,
    dependencies: [{ ref: name, dependsOn: components.map(({ purl }) => purl) }],
  }
  return `${JSON.stringify(sbom, undefined, 2)}\n`
}
