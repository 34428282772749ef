import { TEXT } from '../../engine/model/types.js'
import { file, required } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { sourceAttributes } from '../data/source.js'

export const versionOf = valueFunction({
  name: 'versionOf',
  readsFiles: true,
  summary:
    'The version in `package.json`, `Cargo.toml`, `pyproject.toml`, `setup.cfg`, `pom.xml`, `build.gradle`, `gradle.properties`, a `.csproj`, `mix.exs`, `CMakeLists.txt`, `Chart.yaml` or a file that contains only a version. A version that the build computes is an error.',
  example: "versionOf('package.json') == '1.4.0'",
  gives: TEXT,
  attributes: { file: required(file, 'The manifest.'), ref: sourceAttributes.ref },
  positional: ['file'],
  evaluate: async ({ file, ref }, context) =>
    (await import('./manifests/index.js')).versionIn(file, ref, context),
})
