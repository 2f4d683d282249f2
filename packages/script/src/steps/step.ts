import type { Args, Params } from '../params.js'
import type { Stage } from '../run.js'

/** Where a step stands in its script. */
export interface StepSite {
  /** Such as `import.ini:3: [assign]`. */
  readonly label: string
  /** Compiles the one of these that is given, or else the sections below the step. */
  subScript(source: { file: string | undefined; script: string | undefined }): Stage
}

export interface Step {
  readonly summary: string
  /** Its parameters. A plugin that declares none takes whichever are given. */
  paramsFor(given: string[]): Params
  /** Runs before any input is read. What it throws is a mistake in the script. */
  build(args: Args<Params>, site: StepSite): Stage
}

export function step<P extends Params>(
  summary: string,
  params: P,
  build: (args: Args<P>, site: StepSite) => Stage,
): Step {
  return { summary, paramsFor: () => params, build: build as Step['build'] }
}

/** Pairs each path with what is given for it. */
export function paired<A, B>(paths: A[], others: B[], name: string): [A, B][] {
  if (paths.length === others.length) return paths.map((path, at) => [path, others[at] as B])
  throw new Error(`each path needs one ${name}; got ${paths.length} and ${others.length}`)
}

export type Emit = (output: unknown) => void
export type Each = (item: unknown, emit: Emit, index: number) => unknown

/** One run of a step that takes one item at a time. */
export interface ItemHandler {
  each: Each
  end?(emit: Emit): unknown
}

/** Emitted to end a step before its input ends. */
export const STOP: unique symbol = Symbol('stop')
