import type { Definition } from '../engine/declaring/definition.js'
import * as filesConditions from '../conditions/files/index.js'
import * as githubConditions from '../conditions/github/index.js'
import * as javaConditions from '../conditions/java/index.js'
import * as logicConditions from '../conditions/logic/index.js'
import * as networkConditions from '../conditions/network/index.js'
import * as releasesConditions from '../conditions/releases/index.js'
import * as resourcesConditions from '../conditions/resources/index.js'
import * as servicesConditions from '../conditions/services/index.js'
import * as systemConditions from '../conditions/system/index.js'
import * as textConditions from '../conditions/text/index.js'
import * as dataValues from '../values/data/index.js'
import * as githubValues from '../values/github/index.js'
import * as syntaxValues from '../values/syntax/index.js'
import * as versionsValues from '../values/versions/index.js'
import * as archivesResources from '../resources/archives/index.js'
import * as collectionsResources from '../resources/collections/index.js'
import * as collectionsComparatorsResources from '../resources/collections/comparators/index.js'
import * as collectionsSelectorsResources from '../resources/collections/selectors/index.js'
import * as filesResources from '../resources/files/index.js'
import * as filtersResources from '../resources/filters/index.js'
import * as javaResources from '../resources/java/index.js'
import * as mappersResources from '../resources/mappers/index.js'
import * as propertiesResources from '../resources/properties/index.js'
import * as selectorsResources from '../resources/selectors/index.js'
import * as singleResources from '../resources/single/index.js'
import * as coreTasks from '../tasks/core/index.js'
import * as definitionsTasks from '../tasks/definitions/index.js'
import * as filesTasks from '../tasks/files/index.js'
import * as loadingTasks from '../tasks/loading/index.js'
import * as projectTasks from '../tasks/project/index.js'
import * as propertiesTasks from '../tasks/properties/index.js'
import * as containersConditions from '../conditions/containers/index.js'
import * as gitConditions from '../conditions/git/index.js'
import * as listsConditions from '../conditions/lists/index.js'
import * as filesValues from '../values/files/index.js'
import * as gitValues from '../values/git/index.js'
import * as releasesValues from '../values/releases/index.js'
import * as systemValues from '../values/system/index.js'
import * as textValues from '../values/text/index.js'
import * as listsValues from '../values/lists/index.js'
import { refusedElements } from '../tasks/refused/index.js'

/** Every built-in element, by the folder that declares it. Each folder's index.ts has a line per element. */
export const GROUPS: Record<string, Record<string, Definition>> = {
  // This group comes first, so that an element of the same name and kind in any other group overrides it.
  'tasks/refused': refusedElements,
  'conditions/files': filesConditions,
  'conditions/github': githubConditions,
  'conditions/java': javaConditions,
  'conditions/logic': logicConditions,
  'conditions/network': networkConditions,
  'conditions/releases': releasesConditions,
  'conditions/resources': resourcesConditions,
  'conditions/services': servicesConditions,
  'conditions/system': systemConditions,
  'conditions/text': textConditions,
  'values/data': dataValues,
  'values/github': githubValues,
  'values/syntax': syntaxValues,
  'values/versions': versionsValues,
  'conditions/containers': containersConditions,
  'conditions/git': gitConditions,
  'conditions/lists': listsConditions,
  'values/files': filesValues,
  'values/git': gitValues,
  'values/releases': releasesValues,
  'values/system': systemValues,
  'values/text': textValues,
  'values/lists': listsValues,
  'resources/archives': archivesResources,
  'resources/collections': collectionsResources,
  'resources/collections/comparators': collectionsComparatorsResources,
  'resources/collections/selectors': collectionsSelectorsResources,
  'resources/files': filesResources,
  'resources/filters': filtersResources,
  'resources/java': javaResources,
  'resources/mappers': mappersResources,
  'resources/properties': propertiesResources,
  'resources/selectors': selectorsResources,
  'resources/single': singleResources,
  'tasks/core': coreTasks,
  'tasks/definitions': definitionsTasks,
  'tasks/files': filesTasks,
  'tasks/loading': loadingTasks,
  'tasks/project': projectTasks,
  'tasks/properties': propertiesTasks,
}

export const DEFINITIONS = Object.values(GROUPS).flatMap((group) => Object.values(group))
