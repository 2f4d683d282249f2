import { isUtf8 } from 'node:buffer'
import {
  type MessageAttributeValue,
  SendMessageBatchCommand,
  type SendMessageBatchRequestEntry,
  type SendMessageBatchResult,
} from '@aws-sdk/client-sqs'
import { callbacks, checkOptions, invalid } from '@batch/core/internal'
import type { BatchWriter } from '@batch/writer'
import { type AwsClient, call, checkClient } from './aws/client.js'
import { bytesOf, idText, toData } from './aws/data.js'
import { ItemError, unanswered } from './aws/faults.js'
import { serviceWriter } from './aws/service-writer.js'
import { RowError } from './errors.js'
import type { SinkOptions } from './payload.js'

export interface SqsWriterOptions<T> extends SinkOptions<T> {
  /** The message's group. A FIFO queue needs it, and keeps each group in order. Default: none. */
  groupId?: ((item: T) => string | number | bigint) | undefined
  /** For a FIFO queue: the same id whenever it is called for an item. Default: the queue deduplicates by content. */
  deduplicationId?: ((item: T) => string | number | bigint) | undefined
  /** Up to ten message attributes. One that is `undefined` is left out. Default: none. */
  attributes?:
    | ((item: T) => Record<string, string | number | bigint | Uint8Array | undefined> | undefined)
    | undefined
}

const ALIASES = {
  groupId: ['messageGroupId', 'MessageGroupId'],
  deduplicationId: ['messageDeduplicationId', 'MessageDeduplicationId', 'dedupId'],
  attributes: ['messageAttributes', 'MessageAttributes'],
}
const NAMES = Object.keys(ALIASES)

function errorOf(id: string, { Successful, Failed }: SendMessageBatchResult): Error | undefined {
  const failed = Failed?.find(({ Id }) => Id === id)
  if (failed) return new ItemError(failed.Code ?? 'Failed', failed.Message, failed.SenderFault)
  return Successful?.some(({ Id }) => Id === id) ? undefined : unanswered('SQS')
}

/** A Writable of messages: text as it is, and other values as JSON. Each succeeds or fails alone. */
export function sqsWriter<T>(
  client: AwsClient,
  queueUrl: string,
  options: SqsWriterOptions<T> = {},
): BatchWriter<T> {
  checkClient(client, 'an SQSClient')
  if (typeof queueUrl !== 'string' || !/^https?:\/\/./.test(queueUrl))
    invalid('queueUrl', 'the URL of a queue', queueUrl)
  checkOptions(options, ALIASES, NAMES)
  const { groupId, deduplicationId, attributes } = options
  callbacks({ groupId, deduplicationId, attributes })
  const isFifo = /\.fifo\/?$/.test(queueUrl)
  if (isFifo && !groupId) invalid('groupId', 'a function for a FIFO queue', groupId)
  if (!isFifo && deduplicationId) invalid('deduplicationId', 'left out for a standard queue', deduplicationId)

  const groupOf = groupId && ((_: unknown, item: T): string => toId('groupId', groupId(item)))

  function encode(payload: unknown, item: T): Message {
    return {
      MessageBody: toBody(payload),
      MessageAttributes: toAttributes(attributes?.(item)),
      MessageGroupId: groupOf?.(payload, item),
      MessageDeduplicationId: deduplicationId && toId('deduplicationId', deduplicationId(item)),
    }
  }

  async function send(messages: Message[], signal: AbortSignal): Promise<(Error | undefined)[]> {
    const entries = messages.map((message, at) => ({ ...message, Id: `${at}` }))
    const command = new SendMessageBatchCommand({ QueueUrl: queueUrl, Entries: entries })
    const reply = await call<SendMessageBatchResult>(client, command, signal)
    return entries.map(({ Id }) => errorOf(Id, reply))
  }

  const service = { size: 10, bytes: 2 ** 20, encode, measure: messageBytes, send }
  const keepsOrder = isFifo && options.orderByKey !== false
  return serviceWriter({ ...service, groupOf: keepsOrder ? groupOf : undefined }, options)
}

type Message = Omit<SendMessageBatchRequestEntry, 'Id'>

const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u
const ID = /^[!-~]{1,128}$/
const ATTRIBUTE_NAME = /^(?!aws\.|amazon\.)(?=.{1,256}$)[\w-]+(\.[\w-]+)*$/i
const MOST_ATTRIBUTES = 10

function checkedText(text: string, what: string): string {
  if (!text) throw new RowError(`${what} is empty, which SQS does not allow`)
  const found = FORBIDDEN.exec(text)
  if (!found) return text
  const code = text.charCodeAt(found.index).toString(16).toUpperCase().padStart(4, '0')
  throw new RowError(`${what} has the character U+${code} at ${found.index}, which SQS does not allow`)
}

function toBody(item: unknown): string {
  const data = toData(item)
  if (typeof data === 'string') return checkedText(data, 'The message')
  if (!isUtf8(data)) throw new RowError('SQS takes only text, and these bytes are not UTF-8; use base64')
  return checkedText(Buffer.from(data).toString(), 'The message')
}

/** `option` is the name of the function that gave the id. */
function toId(option: string, given: unknown): string {
  const id = idText(given)
  if (typeof id === 'string' && ID.test(id)) return id
  return invalid(`${option}(item)`, '1 to 128 ASCII letters, digits or punctuation marks', id)
}

function toAttribute(name: string, value: unknown): MessageAttributeValue {
  const what = `The attribute '${name}'`
  if (!ATTRIBUTE_NAME.test(name) || name === '__proto__')
    throw new RowError(`${what} has a name that SQS does not allow`)
  if (typeof value === 'string') return { DataType: 'String', StringValue: checkedText(value, what) }
  if (typeof value === 'bigint' || Number.isFinite(value))
    return { DataType: 'Number', StringValue: `${value}` }
  const bytes = bytesOf(value)
  if (!bytes?.length) invalid(what, 'text, a finite number or some bytes', value)
  return { DataType: 'Binary', BinaryValue: bytes }
}

function toAttributes(given: unknown): Message['MessageAttributes'] {
  if (given === undefined) return undefined
  if (Object.prototype.toString.call(given) !== '[object Object]')
    invalid('attributes(item)', 'a plain object', given)
  const fields = Object.entries(given as object).filter(([, value]) => value !== undefined)
  if (fields.length > MOST_ATTRIBUTES)
    throw new RowError(`A message may have ${MOST_ATTRIBUTES} attributes, got ${fields.length}`)
  return Object.fromEntries(fields.map(([name, value]) => [name, toAttribute(name, value)]))
}

/** Each attribute counts with its name, its type and its value. The ids do not count. */
function messageBytes({ MessageBody = '', MessageAttributes = {} }: Message): number {
  let bytes = Buffer.byteLength(MessageBody)
  for (const [name, { DataType, StringValue = '', BinaryValue }] of Object.entries(MessageAttributes))
    bytes += Buffer.byteLength(name + DataType + StringValue) + (BinaryValue?.length ?? 0)
  return bytes
}
