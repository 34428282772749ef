// Selects the containers that a name or a Compose project refers to.
import fs from 'node:fs'
import path from 'node:path'
import type { Project } from '../../engine/declaring/project.js'
import type { ContainerSummary } from '../../net/docker/engine.js'
import { GateError } from '../../support/errors.js'
import { listSome } from '../../support/wording.js'

/**
 * An ID needs at least 6 digits, so that names such as `db` and `cafe`, which are valid hexadecimal, do not
 * match one by chance.
 */
const ID = /^[\da-f]{6,64}$/

const COMPOSE_FILES = ['compose.yaml', 'compose.yml', 'docker-compose.yaml', 'docker-compose.yml']

const label = ({ Labels }: ContainerSummary, name: string): string | undefined =>
  Labels?.[`com.docker.compose.${name}`]

/**
 * Any container inherits the project and service labels from an image that Compose built. Only Compose's own
 * containers have these labels.
 */
const isMadeByCompose = (listed: ContainerSummary): boolean =>
  (label(listed, 'config-hash') ?? label(listed, 'container-number')) !== undefined

/** A one-off container from `docker compose run` does not count as part of the service or the project. */
export const projectOf = (listed: ContainerSummary): string | undefined =>
  isMadeByCompose(listed) && label(listed, 'oneoff') !== 'True' ? label(listed, 'project') : undefined

export const serviceOf = (listed: ContainerSummary): string | undefined =>
  projectOf(listed) && label(listed, 'service')

/** Skips the aliases that links add, which contain a second slash. */
export const nameOf = ({ Names, Id }: ContainerSummary): string =>
  Names?.find((name) => name.lastIndexOf('/') === 0)?.slice(1) ?? Id

export const projectsOf = (all: ContainerSummary[]): string[] => [
  ...new Set(all.flatMap((each) => projectOf(each) ?? [])),
]

/** Derives the project name from the folder name, as Compose does. */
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

const projectsIn = (folder: string, all: ContainerSummary[]): string[] =>
  projectsOf(all.filter((each) => isSameFolder(label(each, 'project.working_dir'), folder)))

/**
 * Finds the project that `docker compose` would use in the base folder. The Compose file may set the name, so
 * it is read from the containers' labels.
 */
export function currentProject(all: ContainerSummary[], { basedir, run }: Project): string {
  if (run.env.COMPOSE_PROJECT_NAME) return run.env.COMPOSE_PROJECT_NAME
  const here = projectsIn(basedir, all)
  if (here.length > 1) throw ambiguous('this folder has the Compose projects', here)
  return here[0] ?? defaultProject(basedir)
}

const hasOwnProject = (all: ContainerSummary[], { basedir, run }: Project): boolean =>
  Boolean(run.env.COMPOSE_PROJECT_NAME) ||
  projectsIn(basedir, all).length > 0 ||
  COMPOSE_FILES.some((name) => fs.existsSync(path.join(basedir, name)))

/** Returns the container with this name or ID, or all the containers of the service with this name. */
export function containersNamed(
  name: string,
  all: ContainerSummary[],
  given: string | undefined,
  project: Project,
): ContainerSummary[] {
  const candidates = given ? all.filter((each) => projectOf(each) === given) : all
  const named = candidates.filter((each) => nameOf(each) === name)
  if (named.length > 0) return named

  const ofService = candidates.filter((each) => serviceOf(each) === name)
  if (ofService.length > 0) {
    if (given) return ofService
    const [projects, current] = [projectsOf(ofService), currentProject(ofService, project)]
    // Another project's service must not be mistaken for this folder's, which may not have been created yet.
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
