import type { BatchContext } from '@batch/core'
import { callbacks, checkOptions, invalid, messageOf } from '@batch/core/internal'
import type { BatchWriter } from '@batch/writer'
import { Writer } from '@batch/writer/internal'
import type { AnyBulkWriteOperation, Collection, Document, MongoBulkWriteError } from 'mongodb'
import { type Fault, isNetworkError, RowError } from '../errors.js'
import { byFault } from '../faults.js'
import { PayloadDispatcher, payloadOf, type SinkOptions, unwrapCallbacks } from '../payload.js'
import { checkEncodable, EncodingError } from './encodable.js'

export interface MongoWriterOptions<T, Schema extends Document = Document> extends SinkOptions<T> {
  /** The write that an item stands for, such as a `replaceOne` with `upsert`. Default: `insertOne` of the item. */
  operation?: ((item: T) => AnyBulkWriteOperation<Schema>) | undefined
}

/** The server's codes for network trouble, a change of primary, a shutdown, a timeout, a write conflict and throttling. */
const PASSING = [
  6, 7, 50, 64, 89, 91, 112, 134, 189, 262, 462, 9001, 10107, 11600, 11602, 13435, 13436, 16500,
]
const PASSING_LABELS = ['RetryableWriteError', 'RetryableError', 'TransientTransactionError']
const LOST =
  /^Mongo(Network|NetworkTimeout|ServerSelection|PoolCleared|WaitQueueTimeout)Error$|^PoolClearedOnNetworkError$/
/** Early 6.x drivers keep only the message of what interrupts a bulk write. */
const LOST_MESSAGE = /^connection \S+ to \S+ (closed|timed out)$|^(read|write|connect) E[A-Z]+\b/
/** Out of disk space. */
const BLOCKED = 14031
/** Not allowed, a view, and interrupted: told of one document, but not its fault. */
const LASTING = [13, 166, 11601]
const UNENCODABLE = ['BSONError', 'BSONVersionError', 'MongoInvalidArgumentError']

/** The server's refusal of one document. */
class WriteError extends Error {
  override readonly name = 'MongoWriteError'
}

function isPassing(error: unknown): boolean {
  const { name, errorLabels } = Object(error)
  return (
    LOST.test(name) || isNetworkError(error) || PASSING_LABELS.some(label => errorLabels?.includes(label))
  )
}

function faultOf(error: unknown): Fault {
  const { name, code, message, errorResponse, cause } = Object(error)
  // A bulk write wraps whatever interrupts it.
  if (PASSING.includes(code) || [error, errorResponse, cause].some(isPassing)) return 'passing'
  if (name === 'MongoBulkWriteError' && LOST_MESSAGE.test(message)) return 'passing'
  if (code === BLOCKED) return 'blocked'
  if (error instanceof WriteError) return LASTING.includes(code) ? 'lasting' : 'data'
  // The driver could not encode a document, and has sent nothing.
  return UNENCODABLE.includes(name) ? 'data' : 'lasting'
}

interface BulkResult {
  refusals: { index: number; error: WriteError }[]
  /** Set if the other items were written, but not as safely as was asked. */
  writeConcernError?: Error | undefined
}

async function send<Schema extends Document>(
  collection: Collection<Schema>,
  operations: AnyBulkWriteOperation<Schema>[],
  ordered: boolean,
): Promise<BulkResult> {
  try {
    await collection.bulkWrite(operations, { ordered })
    return { refusals: [] }
  } catch (cause) {
    // The driver encodes into a buffer of 17 MiB, and runs off its end before it checks the size.
    if (Object(cause).name === 'RangeError')
      throw new EncodingError('A document is larger than the 16 MiB that MongoDB allows, or holds itself', {
        cause,
      })
    const { writeErrors = [], result } = Object(cause) as Partial<MongoBulkWriteError>
    const refusals = [writeErrors].flat().map(({ index, code, errmsg, errInfo }) => ({
      index,
      error: Object.assign(new WriteError(errmsg), { code, errInfo }),
    }))
    if (!refusals.length) throw cause
    const concern = result?.getWriteConcernError()
    const writeConcernError =
      concern && Object.assign(new Error(concern.errmsg, { cause }), { code: concern.code })
    return { refusals, writeConcernError }
  }
}

/** A Writable of documents. Each item of a batch succeeds or fails alone, and writes to one document keep their order. */
export function mongoWriter<Schema extends Document, T = Schema>(
  collection: Collection<Schema>,
  options: MongoWriterOptions<T, Schema> = {},
): BatchWriter<T> {
  if (typeof collection?.bulkWrite !== 'function')
    invalid('collection', 'a Collection of mongodb', collection)
  checkOptions(options, {}, ['operation'])
  callbacks({ operation: options?.operation })
  if (options.operation && options.payload)
    invalid('payload', 'left out with operation, which says itself what to store', options.payload)

  const copies = new WeakMap<object, Document>()

  /** The driver puts an `_id` on a document that has none. A frozen one needs a copy for that, the same at each try. */
  function toDocument(item: unknown): Document {
    if (typeof item !== 'object' || !item || Array.isArray(item)) invalid('A document', 'an object', item)
    const document = item as Document
    if (document._id != null || Object.isExtensible(document)) return document
    if (![Object.prototype, null].includes(Object.getPrototypeOf(document)))
      invalid('A frozen document without an _id', 'a plain object', item)
    if (!copies.has(document)) copies.set(document, { ...document })
    return copies.get(document) as Document
  }

  function toOperation(item: T): AnyBulkWriteOperation<Schema> {
    try {
      if (options.operation) return options.operation(item)
      return { insertOne: { document: toDocument(payloadOf(item)) } } as never
    } catch (cause) {
      throw new RowError(messageOf(cause), { cause })
    }
  }

  async function write(items: T[], { fail }: BatchContext): Promise<void> {
    const operations = items.map(toOperation)
    const keepsFunctions = Boolean(collection.bsonOptions?.serializeFunctions)
    for (const operation of operations)
      checkEncodable(Object(operation).insertOne?.document ?? operation, keepsFunctions)
    // The driver sorts an unordered bulk by kind of write, and any two filters may match the same document.
    const ordered = !operations.every(operation => Object(operation).insertOne)
    let start = 0
    while (start < operations.length) {
      const { refusals, writeConcernError } = await send(collection, operations.slice(start), ordered)
      for (const { index, error } of refusals) fail(start + index, error)
      if (writeConcernError) throw writeConcernError
      const [first] = refusals
      if (!ordered || !first) return

      // An ordered bulk ends at its first refusal. If that write may go again, the later ones must wait for it.
      start += first.index + 1
      if (faultOf(first.error) !== 'data') while (start < operations.length) fail(start++, first.error)
    }
  }
  const [handler, settings] = byFault(write, unwrapCallbacks(options), faultOf)
  return new Writer(settings, setup => new PayloadDispatcher(handler, settings, setup))
}
