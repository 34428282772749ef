import { ClassLoader, type Search } from '../../java/classes/class-loader.js'
import { classpathMarkup, markup } from '../../java/ant/markup.js'
import { findConstant } from '../../java/classes/reflection.js'
import type { Context } from '../../engine/declaring/context.js'
import { NotYet } from '../../support/errors.js'
import type { Item } from '../../java/jvm/containers.js'
import { ABSENT, Resource, type ResourceInfo } from '../resource.js'

abstract class ClasspathResource extends Resource {
  constructor(
    readonly name: string,
    protected readonly search: Search,
    protected readonly context: Context,
  ) {
    super()
  }

  get label(): string {
    return `${this.type} ${this.name}`
  }

  /** Returns the content, or a message that says why there is none. */
  protected abstract locate(loader: ClassLoader): Promise<Pick<Item, 'open'> | string>

  async stat(): Promise<ResourceInfo> {
    const found = await this.locate(new ClassLoader(this.search, this.context))
    return typeof found === 'string' ? ABSENT : { exists: true, directory: false, size: -1, modified: 0 }
  }

  async *open(signal: AbortSignal): AsyncIterable<Buffer> {
    const found = await this.locate(new ClassLoader(this.search, this.context))
    if (typeof found === 'string') throw new NotYet(found)
    yield* found.open(signal)
  }

  override identity(): Promise<string> {
    return Promise.resolve(JSON.stringify([this.type, this.name, this.search.classpath]))
  }
}

export class JavaResource extends ClasspathResource {
  override get type(): string {
    return 'javaresource'
  }

  protected async locate(loader: ClassLoader): Promise<Item | string> {
    return (await loader.find(this.name)) ?? `resource ${this.name} is not ${loader.searchedPlaces}`
  }
}

export class JavaConstant extends ClasspathResource {
  override readonly encoding = 'utf-8'
  private computed?: Promise<string>

  override get type(): string {
    return 'javaconstant'
  }

  protected async locate(loader: ClassLoader): Promise<Pick<Item, 'open'> | string> {
    const constant = await findConstant(loader, this.name)
    if (constant === 'computed') return { open: () => this.fromAnt() }
    return 'missing' in constant ? constant.missing : { open: () => [Buffer.from(constant.text)] }
  }

  private async *fromAnt(): AsyncGenerator<Buffer> {
    this.computed ??= this.computeInAnt()
    yield Buffer.from(await this.computed)
  }

  private async computeInAnt(): Promise<string> {
    const { RESULT_PROPERTY, runInAnt } = await import('../../java/ant/ant.js')
    const { classpath = [], parentFirst } = this.search
    const constant = markup('javaconstant', { name: this.name, parentFirst }, classpathMarkup(classpath))
    const statement = markup('loadresource', { property: RESULT_PROPERTY, encoding: 'UTF-8' }, [constant])
    return (await runInAnt(statement, `the code that works out ${this.name}`, this.context)) ?? ''
  }
}
