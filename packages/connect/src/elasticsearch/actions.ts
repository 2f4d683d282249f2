import { callbacks, invalid, messageOf } from '@batch/core/internal'
import { faithfulJson } from '@batch/csv/internal'
import { RowError } from '../errors.js'

export interface ActionOptions<T> {
  /** An item's `_id`, the same whenever it is asked. Default: the server makes one up. */
  id?: (item: T) => string | number | bigint
  /**
   * `'index'` replaces the document that has the id. `'create'` fails the item then, and is all that a data stream
   * takes. Default: `'index'` with `id`, else `'create'`.
   */
  action?: 'index' | 'create'
}

/** One item as a `_bulk` body has it. */
export interface Action {
  /** The action's line and the document's, each with its line end. */
  lines: string
  /** The id of the document that it replaces whole, if it does. */
  replaces: string | undefined
}

const MOST_ID_BYTES = 512

/** Turns items into actions. It checks all that would make the server refuse a whole request for one item. */
export class Actions<T> {
  readonly #id: ActionOptions<T>['id']
  readonly #name: string

  constructor({ id, action = id ? 'index' : 'create' }: ActionOptions<T>) {
    callbacks({ id })
    if (action !== 'index' && action !== 'create') invalid('action', "'index' or 'create'", action)
    this.#id = id
    this.#name = action
  }

  /** Whether a request that arrives twice does the same as once. */
  get areRepeatable(): boolean {
    return !!this.#id && this.#name === 'index'
  }

  /** The item's action, or the reason why it has none. */
  of(item: T): Action | RowError {
    try {
      const document = toDocument(item)
      const id = this.#id && toId(this.#id(item))
      const lines = `{"${this.#name}":${JSON.stringify({ _id: id })}}\n${document}\n`
      return { lines, replaces: this.areRepeatable ? id : undefined }
    } catch (cause) {
      return new RowError(`An item cannot be indexed: ${messageOf(cause)}`, { cause })
    }
  }

  /** An item with no action adds nothing to the body, and fails when its batch is sent. */
  bytesOf(item: T): number {
    const action = this.of(item)
    return action instanceof RowError ? 0 : Buffer.byteLength(action.lines)
  }
}

function toDocument(item: unknown): string {
  const json = typeof item === 'object' && !ArrayBuffer.isView(item) ? faithfulJson(item) : ''
  if (!/^\s*\{/.test(json))
    throw new TypeError(
      'a document must be an object with fields, not an array, a date, bytes or a plain value',
    )
  // A value from a JSON column keeps its own text, which may take several lines. No string holds a bare line end.
  return json.replaceAll('\n', ' ')
}

function toId(given: unknown): string {
  // A larger number may have lost digits already, and would replace some other document.
  const isExact = typeof given === 'number' && Math.abs(given) <= Number.MAX_SAFE_INTEGER
  if (isExact || typeof given === 'bigint') return toId(`${given}`)
  if (typeof given !== 'string')
    return invalid('id(item)', 'a string, a bigint or a number below 2^53', given)
  const bytes = Buffer.byteLength(given)
  if (bytes === 0 || bytes > MOST_ID_BYTES) invalid('id(item)', `1 to ${MOST_ID_BYTES} bytes long`, bytes)
  if (/\p{Surrogate}/u.test(given)) throw new TypeError('id(item) holds half of a surrogate pair')
  return given
}
