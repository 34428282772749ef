// Which containers a name or a project means.
import fs from 'node:fs'
import path from 'node:path'
import type { Project } from '../../engine/declaring/project.js'
import type { Listed } from '../../net/docker/engine.js'
import { GateError } from '../../support/errors.js'
import { listSome } from '../../support/wording.js'

/** `db` and `cafe` are hexadecimal too, and must not meet an id by chance. */
const ID = /^[\da-f]{6,64}$/

const COMPOSE_FILES = ['compose.yaml', 'compose.yml', 'docker-compose.yaml', 'docker-compose.yml']

const label = ({ Labels }: Listed, name: string): string | undefined => Labels?.[`com.docker.compose.${name}`]

/** An image that Compose built hands its project and service on to any container, but not these. */
const isMadeByCompose = (listed: Listed): boolean =>
  (label(listed, 'config-hash') ?? label(listed, 'container-number')) !== undefined

/** What `docker compose run` makes is no part of the service, or of the project. */
export const projectOf = (listed: Listed): string | undefined =>
  isMadeByCompose(listed) && label(listed, 'oneoff') !== 'True' ? label(listed, 'project') : undefined

export const serviceOf = (listed: Listed): string | undefined => projectOf(listed) && label(listed, 'service')

/** A link gives a container further names, with a second slash. */
export const nameOf = ({ Names, Id }: Listed): string =>
  Names?.find((name) => name.lastIndexOf('/') === 0)?.slice(1) ?? Id

export const projectsOf = (all: Listed[]): string[] => [
  ...new Set(all.flatMap((each) => projectOf(each) ?? [])),
]

/** As Compose names a project after its folder. */
const defaultProject = (folder: string): string =>
  path
    .basename(folder)
    .toLowerCase()
    .replace(/[^a-z\d_-]|^[^a-z\d]+/g, '')

function isSameFolder(a: string | undefined, b: string): boolean {
  try {
    return a !== undefined && fs.realpathSync.native(a) === fs.realpathSync.native(b)
  } catch {
    return false
  }
}

const ambiguous = (what: string, projects: string[]): GateError =>
  new GateError(`${what} ${listSome(projects.sort())}; choose one with project=`)

const projectsIn = (folder: string, all: Listed[]): string[] =>
  projectsOf(all.filter((each) => isSameFolder(label(each, 'project.working_dir'), folder)))

/** The project that `docker compose` would mean in the base folder. Its file may have named it, so the labels tell. */
export function currentProject(all: Listed[], { basedir, run }: Project): string {
  if (run.env.COMPOSE_PROJECT_NAME) return run.env.COMPOSE_PROJECT_NAME
  const here = projectsIn(basedir, all)
  if (here.length > 1) throw ambiguous('this folder has the Compose projects', here)
  return here[0] ?? defaultProject(basedir)
}

const hasOwnProject = (all: Listed[], { basedir, run }: Project): boolean =>
  Boolean(run.env.COMPOSE_PROJECT_NAME) ||
  projectsIn(basedir, all).length > 0 ||
  COMPOSE_FILES.some((name) => fs.existsSync(path.join(basedir, name)))

/** One container by its name or id, or else all those of a service. */
export function containersNamed(
  name: string,
  all: Listed[],
  given: string | undefined,
  project: Project,
): Listed[] {
  const candidates = given ? all.filter((each) => projectOf(each) === given) : all
  const named = candidates.filter((each) => nameOf(each) === name)
  if (named.length > 0) return named

  const ofService = candidates.filter((each) => serviceOf(each) === name)
  if (ofService.length > 0) {
    if (given) return ofService
    const [projects, current] = [projectsOf(ofService), currentProject(ofService, project)]
    // Another project's service must not stand in for this folder's, which may not have been created yet.
    if (projects.includes(current) || hasOwnProject(all, project))
      return ofService.filter((each) => projectOf(each) === current)
    if (projects.length > 1) throw ambiguous(`${name} is a service of the Compose projects`, projects)
    return ofService
  }

  const byId = ID.test(name) ? candidates.filter(({ Id }) => Id.startsWith(name)) : []
  if (byId.length > 1)
    throw new GateError(`${name} begins the ids of ${listSome(byId.map(nameOf))}; give more of it`)
  return byId
}
