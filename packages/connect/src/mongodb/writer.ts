import type { BatchContext } from '@batch/core'
import { callbacks, invalid, messageOf, warnOfTypos } from '@batch/core/internal'
import { type BatchWriter, batchWriter, type WriterOptions } from '@batch/writer'
import type { AnyBulkWriteOperation, Collection, Document, MongoBulkWriteError } from 'mongodb'
import { type Fault, RowError } from '../errors.js'
import { byFault } from '../faults.js'

export interface MongoWriterOptions<T, Schema extends Document = Document> extends WriterOptions<T> {
  /** The write that an item stands for, such as a `replaceOne` with `upsert`. Default: `insertOne` of the item. */
  operation?: (item: T) => AnyBulkWriteOperation<Schema>
}

/** The server's codes for network trouble, a change of primary, a shutdown, a timeout and a write conflict. */
const PASSING = [6, 7, 50, 64, 89, 91, 112, 189, 262, 9001, 10107, 11600, 11602, 13435, 13436]
const LOST = /^Mongo(Network|NetworkTimeout|ServerSelection|PoolCleared|WaitQueueTimeout)Error$/
/** Not allowed, out of disk space, and interrupted: told of one document, but not its fault. */
const LASTING = [13, 14031, 11601]

/** The server's refusal of one document. */
class WriteError extends Error {
  override readonly name = 'MongoWriteError'
}

function faultOf(error: unknown): Fault {
  const { name, code, errorResponse, cause } = Object(error)
  // A bulk write wraps whatever interrupts it.
  if (PASSING.includes(code) || [name, errorResponse?.name, cause?.name].some(each => LOST.test(each)))
    return 'passing'
  if (error instanceof WriteError) return LASTING.includes(code) ? 'lasting' : 'data'
  // The driver could not encode a document, and has sent nothing.
  return name === 'BSONError' || name === 'MongoInvalidArgumentError' ? 'data' : 'lasting'
}

/** A Writable of documents. Each batch is one unordered bulk write, in which each item succeeds or fails alone. */
export function mongoWriter<Schema extends Document, T = Schema>(
  collection: Collection<Schema>,
  options: MongoWriterOptions<T, Schema> = {},
): BatchWriter<T> {
  if (typeof collection?.bulkWrite !== 'function')
    invalid('collection', 'a Collection of mongodb', collection)
  warnOfTypos(options, ['operation'])
  callbacks({ operation: options?.operation })

  function toOperation(item: T): AnyBulkWriteOperation<Schema> {
    try {
      if (options.operation) return options.operation(item)
      return {
        insertOne: { document: Object(item) === item ? item : invalid('A document', 'an object', item) },
      } as never
    } catch (cause) {
      throw new RowError(messageOf(cause), { cause })
    }
  }

  async function write(items: T[], { fail }: BatchContext): Promise<void> {
    try {
      await collection.bulkWrite(items.map(toOperation), { ordered: false })
    } catch (error) {
      const { writeErrors = [], result } = Object(error) as Partial<MongoBulkWriteError>
      const refusals = [writeErrors].flat()
      for (const { index, code, errmsg, errInfo } of refusals)
        fail(index, Object.assign(new WriteError(errmsg), { code, errInfo }))
      const concern = result?.getWriteConcernError()
      if (!refusals.length) throw error
      // The other items were written, but not as safely as was asked.
      if (concern) throw Object.assign(new Error(concern.errmsg, { cause: error }), { code: concern.code })
    }
  }
  return batchWriter(...byFault(write, options, faultOf))
}
