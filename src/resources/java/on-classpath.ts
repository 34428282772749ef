import { classpathAttributes, classpathOf, classpathSlot } from './class-path.js'
import { flag, optional, required, text } from '../../engine/declaring/attributes.js'
import { define, type Definition } from '../../engine/declaring/definition.js'
import { sharedClasspath } from '../../java/ant/own-definitions.js'
import { RESOURCE } from '../kinds.js'
import type { Resource } from '../resource.js'

const onClasspath = (
  name: 'javaresource' | 'javaconstant',
  words: { summary: string; example: string; name: string },
): Definition<Resource> =>
  define(RESOURCE, {
    name,
    summary: words.summary,
    example: words.example,
    exactCase: true,
    attributes: {
      name: required(text, words.name),
      ...classpathAttributes,
      loaderref: optional(
        text,
        'The name of a shared classpath. The first element that uses the name defines it.',
      ),
      parentFirst: optional(flag, "Whether the JDK's and Ant's own files come before the classpath.", true),
    },
    positional: ['name'],
    children: classpathSlot,
    async evaluate(input, context) {
      const classpath = sharedClasspath(context.project, input.loaderref, await classpathOf(input, context))
      const { JavaConstant, JavaResource } = await import('./java-resource.js')
      const Type = name === 'javaresource' ? JavaResource : JavaConstant
      return new Type(input.name, { classpath, parentFirst: input.parentFirst }, context)
    },
  })

export const javaresource = onClasspath('javaresource', {
  summary: 'A file in a jar or folder of a Java classpath.',
  example: "resourceexists(javaresource('app.properties', classpath='dist/app.jar'))",
  name: 'Its path inside the jar or folder.',
})

export const javaconstant = onClasspath('javaconstant', {
  summary: 'The value of a public static field of a Java class, as text.',
  example: "read(javaconstant('org.example.App.VERSION', classpath='dist/app.jar')) == '1.4.0'",
  name: 'The class and the field, as in `java.lang.Integer.MAX_VALUE`.',
})
