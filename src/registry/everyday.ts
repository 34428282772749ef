import { available } from '../conditions/files/available.js'
import { exists } from '../conditions/files/exists.js'
import * as logic from '../conditions/logic/index.js'
import { http } from '../conditions/network/http.js'
import { socket } from '../conditions/network/socket.js'
import * as syntax from '../values/syntax/index.js'
import { os } from '../conditions/system/os.js'
import * as text from '../conditions/text/index.js'
import * as values from '../values/data/index.js'
import type { Definition } from '../engine/declaring/definition.js'
import { Registry } from '../engine/declaring/registry.js'
import { file } from '../resources/single/file.js'
import { regexp } from '../resources/single/regexp.js'
import { semver } from '../values/versions/semver.js'
import { string } from '../resources/single/string.js'
import { url } from '../resources/single/url.js'
import * as coreTasks from '../tasks/core/index.js'
import { available as availableTask } from '../tasks/files/available.js'
import { property } from '../tasks/properties/property.js'
import * as lists from '../conditions/lists/index.js'
import * as listValues from '../values/lists/index.js'
import * as textValues from '../values/text/index.js'

const groups: Record<string, Definition>[] = [
  logic,
  lists,
  listValues,
  textValues,
  syntax,
  text,
  values,
  coreTasks,
]

/**
 * What most sources get by with. Only these are loaded at start-up, so the list stays short.
 * An element that looks others up by name, as `typefound` and `<import>` do, must not be on it.
 */
export const everydayElements = new Registry([
  ...groups.flatMap((group) => Object.values(group)),
  ...[available, availableTask, exists, file, http, os, property, regexp, semver, socket, string, url],
])
