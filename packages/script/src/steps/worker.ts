export type Emit = (output: unknown) => void
export type Each = (item: unknown, emit: Emit, index: number) => unknown

/** One run of a step that takes one item at a time. */
export interface Worker {
  each: Each
  end?(emit: Emit): unknown
}

/** Emitted to end a step before its input ends. */
export const STOP: unique symbol = Symbol('stop')
