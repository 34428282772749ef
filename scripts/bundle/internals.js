// What antgate relies on in packages beyond their public API. An upgrade that removes any of it fails the build.
import fs from 'node:fs'
import path from 'node:path'

/** By package: the file that relies on it, and the pieces of code that must be in the package's files. */
const INTERNALS = {
  '@actions/core': {
    user: 'scripts/bundle/uuid-for-actions-core.js',
    pieces: { 'lib/file-command.js': ['ghadelimiter_${crypto.randomUUID()}', '.includes(delimiter)'] },
  },
  '@actions/github': {
    user: 'src/github/api/hidden-variables.ts',
    pieces: {
      'lib/utils.js': ['context = new Context.Context()', 'agent: Utils.getProxyAgent(baseUrl)'],
      'lib/context.js': ['process.env.GITHUB_EVENT_PATH'],
      'lib/internal/utils.js': ["process.env['GITHUB_API_URL'] || 'https:"],
    },
  },
  // minify.js looks for its pattern in ncc's output.
  '@vercel/ncc': { user: 'scripts/bundle/minify.js', pieces: {} },
  'fast-xml-parser': {
    user: 'scripts/bundle/unused-by-xml-parser.js',
    pieces: {
      'src/xmlparser/OrderedObjParser.js': ['entityDecoder.reset()', 'entityDecoder.setXmlVersion('],
    },
  },
  'unbzip2-stream': {
    user: 'src/resources/archives/bunzip2.ts',
    pieces: {
      'lib/bit_iterator.js': ['module.exports = function bitIterator(nextBuffer)', 'f.bytesRead++'],
      'lib/bzip2.js': [
        'bzip2.header = function(bits)',
        'bzip2.decompress = function(bits, stream, buf, bufsize, streamCRC)',
      ],
    },
  },
  undici: {
    user: 'src/net/transport/client.ts',
    pieces: {
      'lib/api/api-connect.js': ['module.exports = connect', 'this.dispatch('],
      'lib/api/api-request.js': ['module.exports = request', 'this.dispatch('],
      'lib/dispatcher/client.js': ['module.exports = Client'],
    },
  },
  'xz-decompress': {
    user: 'src/resources/archives/unxz.ts',
    pieces: {
      'dist/package/xz-decompress.js': [
        'await XzReadableStream._contextMutex.acquire()',
        'static async _getModuleInstance()',
        'new XzContext(XzReadableStream._moduleInstance)',
        'failed with error code ${result}`',
      ],
    },
  },
}

export function brokenInternals(root, internals = INTERNALS) {
  const read = (...names) => {
    const file = path.join(root, ...names)
    return fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : ''
  }
  const { devDependencies } = JSON.parse(read('package.json'))
  return Object.entries(internals).flatMap(([name, { user, pieces }]) => {
    const { version } = JSON.parse(read('node_modules', name, 'package.json'))
    if (devDependencies[name] !== version)
      return `${user} relies on the internals of ${name}, so package.json must name the exact version that is installed: ${version}, not ${devDependencies[name]}`
    return Object.entries(pieces).flatMap(([file, wanted]) =>
      wanted
        .filter((piece) => !read('node_modules', name, file).includes(piece))
        .map((piece) => `${user} relies on "${piece}" in ${name}/${file}, which ${version} does not have`),
    )
  })
}
