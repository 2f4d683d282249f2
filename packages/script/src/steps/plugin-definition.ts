export interface ParamDefinition {
  /** A `'value'` is worked out for each item. The others are checked before the run; a duration is in milliseconds. */
  type?: 'value' | 'text' | 'number' | 'boolean' | 'duration'
  required?: boolean
  default?: unknown
  /** It may be given many times, and is then an array. */
  repeats?: boolean
}

export interface StepContext<State = Record<string, unknown>> {
  /** In `start` and `end`, a value that depends on the item is worked out without one, and may be `undefined`. */
  readonly params: Readonly<Record<string, unknown>>
  /** Yours to change, for one run. */
  state: State
  /** The item's position, from 0. In `end`, the number of items. */
  readonly index: number
  readonly env: Record<string, unknown>
  readonly signal: AbortSignal
  /** Passes an item on. Call it any number of times, before `each` or `end` is over. */
  readonly emit: (item: unknown) => void
  /** Takes no more items after this one. `end` is still called. */
  readonly stop: () => void
}

/** A step of your own. `each` and `end` may be async; what `each` throws is an item error. */
export interface StepDefinition<Item = unknown, State = Record<string, unknown>> {
  /** For `--list`. */
  summary?: string
  /** Default: it takes any, as values. */
  params?: Readonly<Record<string, ParamDefinition>>
  /** Makes the state. Default: an empty object. */
  start?(params: Readonly<Record<string, unknown>>): State
  each(item: Item, context: StepContext<State>): unknown
  /** Called after the last item, but not after an error has ended the run. */
  end?(context: StepContext<State>): unknown
}
