import { isUtf8 } from 'node:buffer'
import type { MessageAttributeValue, SendMessageBatchRequestEntry } from '@aws-sdk/client-sqs'
import { invalid } from '@batch/core/internal'
import { bytesOf, idText, toPayload } from '../aws/payload.js'
import { RowError } from '../errors.js'

export type Message = Omit<SendMessageBatchRequestEntry, 'Id'>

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

export function toBody(item: unknown): string {
  const payload = toPayload(item)
  if (typeof payload === 'string') return checkedText(payload, 'The message')
  if (!isUtf8(payload)) throw new RowError('SQS takes only text, and these bytes are not UTF-8; use base64')
  return checkedText(Buffer.from(payload).toString(), 'The message')
}

/** `option` is the name of the function that gave the id. */
export function toId(option: string, given: unknown): string {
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

export function toAttributes(given: unknown): Message['MessageAttributes'] {
  if (given === undefined) return undefined
  if (Object.prototype.toString.call(given) !== '[object Object]')
    invalid('attributes(item)', 'a plain object', given)
  const fields = Object.entries(given as object).filter(([, value]) => value !== undefined)
  if (fields.length > MOST_ATTRIBUTES)
    throw new RowError(`A message may have ${MOST_ATTRIBUTES} attributes, got ${fields.length}`)
  return Object.fromEntries(fields.map(([name, value]) => [name, toAttribute(name, value)]))
}

/** Each attribute counts with its name, its type and its value. The ids do not count. */
export function messageBytes({ MessageBody = '', MessageAttributes = {} }: Message): number {
  let bytes = Buffer.byteLength(MessageBody)
  for (const [name, { DataType, StringValue = '', BinaryValue }] of Object.entries(MessageAttributes))
    bytes += Buffer.byteLength(name + DataType + StringValue) + (BinaryValue?.length ?? 0)
  return bytes
}
