import { type Manifest, Undetermined } from './manifest.js'

/**
 * Returns the options by `section.key`. As in Python's configparser, a line that is indented further
 * continues the value.
 */
function optionsOf(text: string): Map<string, string> {
  const options = new Map<string, string>()
  let [section, key, indent] = ['', '', Infinity]
  for (const line of text.split('\n').filter((each) => /^\s*[^\s#;]/.test(each))) {
    if (line.search(/\S/) > indent) {
      options.set(key, `${options.get(key)}\n${line.trim()}`.trim())
      continue
    }
    const [, header, name = '', value = ''] = /^(?:\[(.+)\]|([^=:]*)[=:](.*))/.exec(line.trim()) ?? []
    section = header ?? section
    key = `${section}.${name.trim().toLowerCase().replaceAll('-', '_')}`
    indent = name ? line.search(/\S/) : Infinity
    if (key === 'metadata.version' && options.has(key)) throw new Undetermined('it has two')
    options.set(key, value.trim())
  }
  return options
}

export async function setupVersion(manifest: Manifest): Promise<string | undefined> {
  const options = optionsOf(await manifest.text())
  const version = options.get('metadata.version')
  if (/^(attr|file):/.test(version ?? ''))
    throw new Undetermined(
      `it is only named there, as ${version}; read the file that holds it, with match(read(…), …)`,
    )
  if (/["']/.test(version ?? ''))
    throw new Undetermined('it is in quotes, which setuptools takes for a part of it')
  if (
    options.get('egg_info.tag_build') ||
    /^(1|true|yes|on|y|t)$/i.test(options.get('egg_info.tag_date') ?? '')
  )
    throw new Undetermined('its [egg_info] adds a tag to it during the build')
  return version
}
