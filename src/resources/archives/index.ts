export { bzip2resource, gzipresource, xzresource } from './compressed.js'
export { tarentry, zipentry } from './entries.js'
export { archives, tarfileset, zipfileset } from './sets.js'
