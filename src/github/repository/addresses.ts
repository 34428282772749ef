import type { Environment } from '../../engine/state/environment.js'
import { isRepositoryName } from '../attributes.js'

function serverAddress(env: Environment): string {
  if (env.GITHUB_SERVER_URL) return env.GITHUB_SERVER_URL.replace(/\/$/, '')
  if (!env.GITHUB_API_URL || !URL.canParse(env.GITHUB_API_URL)) return 'https://github.com'
  return new URL(env.GITHUB_API_URL).origin.replace('://api.', '://')
}

/** The URL of a page of the repository's website. */
export function webAddress(env: Environment, repository: string, ...path: (string | number)[]): string {
  const names = path.flatMap((part) => String(part).split('/')).map(encodeURIComponent)
  return [serverAddress(env), repository, ...names].join('/')
}

/** Parses a git remote, written as a URL or as `user@host:path`. */
export function parseRemote(remote: string): { host: string; repository: string } | undefined {
  const form = remote.includes('://')
    ? /^[\w+]+:\/\/(?:[^/]*@)?([^/:@]+)(?::\d+)?\/(.*)$/
    : /^(?:[^/]*@)?([^/:@]{2,}):(.*)$/
  const [, host, path = ''] = form.exec(remote) ?? []
  const repository = path.replace(/(\.git)?\/?$/, '').replace(/^\//, '')
  return host && isRepositoryName(repository) ? { host: host.toLowerCase(), repository } : undefined
}

/** Whether the configured API may belong to this git host. Without GITHUB_API_URL, the API is that of github.com. */
export const isServedHost = (host: string, env: Environment): boolean =>
  Boolean(env.GITHUB_API_URL) || /^((www|ssh)\.)?github\.com([-_][\w-]+)?$/.test(host)
