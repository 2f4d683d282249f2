import { types } from 'node:util'
import {
  type AttributeValue,
  BatchWriteItemCommand,
  type BatchWriteItemOutput,
  DescribeTableCommand,
  type DescribeTableOutput,
} from '@aws-sdk/client-dynamodb'
import { checkOptions, invalid, nameList } from '@batch/core/internal'
import type { BatchWriter } from '@batch/writer'
import { type AwsClient, call, checkClient } from '../aws/client.js'
import { ItemError, unanswered } from '../aws/faults.js'
import { oversize, serviceWriter } from '../aws/service-writer.js'
import { RowError, ValueError } from '../errors.js'
import type { SinkOptions } from '../payload.js'
import { type Attributes, type MarshallOptions, toAttributes, toDecimal, toValue } from './values.js'

export interface DynamoWriterOptions<T> extends SinkOptions<T> {
  /** The names of the partition key and of the sort key, if there is one. Default: asked for with `DescribeTable`. */
  primaryKey?: readonly string[] | undefined
}

interface Put {
  PutRequest: { Item: Attributes }
}

const ALIASES = { primaryKey: ['keySchema', 'keyAttributes', 'keys', 'partitionKey'] }
const NAMES = Object.keys(ALIASES)
const TABLE = /^([\w.-]{3,255}|arn:\S+:table\/\S+)$/
const MOST_ITEM_BYTES = 400 * 1024
/** 16 MB, less room for the table's name. */
const MOST_BYTES = 16_000_000 - 2000

/**
 * A Writable of plain objects, each of which replaces the item with its key. Each succeeds or fails alone, and of two
 * with one key the later wins. The table is given by its name or its ARN.
 */
export function dynamoWriter<T>(
  client: AwsClient,
  table: string,
  options: DynamoWriterOptions<T> = {},
): BatchWriter<T> {
  checkClient(client, 'a DynamoDBClient or a DynamoDBDocumentClient')
  if (typeof table !== 'string' || !TABLE.test(table)) invalid('table', 'the name or ARN of a table', table)
  checkOptions(options, ALIASES, NAMES)
  const { primaryKey } = options
  nameList('primaryKey', primaryKey)
  if (primaryKey && primaryKey.length > 2) invalid('primaryKey', 'one or two names', primaryKey.join())

  const marshalling: MarshallOptions = Object(client).config?.translateConfig?.marshallOptions ?? {}
  let key: KeyAttribute[] = (primaryKey ?? []).map(name => ({ name }))

  async function describe(signal: AbortSignal): Promise<void> {
    key = await describeKey(client, table, signal)
  }

  function groupOf(item: unknown): string {
    if (typeof item !== 'object' || !item || Array.isArray(item))
      throw new RowError('The item must be a plain object')
    return identify(key, name => {
      const value = types.isMap(item) ? item.get(name) : Reflect.get(item, name)
      return value === undefined ? undefined : toValue(value, marshalling, [name])
    })
  }

  function encode(item: unknown): Put {
    const attributes = toAttributes(item, marshalling)
    const bytes = storedBytes(attributes)
    if (bytes > MOST_ITEM_BYTES) throw oversize(item, bytes, MOST_ITEM_BYTES)
    return { PutRequest: { Item: attributes } }
  }

  async function send(puts: Put[], signal: AbortSignal): Promise<(Error | undefined)[]> {
    const sent = puts.map(({ PutRequest }) => identify(key, name => PutRequest.Item[name]))
    const command = new BatchWriteItemCommand({ RequestItems: { [table]: puts } })
    const unprocessed = unprocessedKeys(await call<BatchWriteItemOutput>(client, command, signal), key)
    if (!unprocessed?.every(each => sent.includes(each))) throw unanswered('DynamoDB')
    return sent.map(each =>
      unprocessed.includes(each)
        ? new ItemError('UnprocessedItem', 'DynamoDB left the item unprocessed, as it does when throttling')
        : undefined,
    )
  }

  const prepare = primaryKey ? undefined : describe
  const service = { size: 25, bytes: MOST_BYTES, prepare, groupOf, encode, measure: sentBytes, send }
  return serviceWriter(service, options)
}

/** Undefined if the reply cannot be read. That is no fault of any item, as an error about a key would suggest. */
function unprocessedKeys(reply: BatchWriteItemOutput, key: KeyAttribute[]): string[] | undefined {
  if (!reply.UnprocessedItems) return undefined
  try {
    const requests = Object.values(reply.UnprocessedItems).flat()
    return requests.map(({ PutRequest }) => identify(key, name => PutRequest?.Item?.[name]))
  } catch {
    return undefined
  }
}

interface KeyAttribute {
  name: string
  /** Known only if the table was described. */
  type?: string | undefined
}

const TYPES: Record<string, string> = { S: 'text', N: 'a number', B: 'bytes' }

async function describeKey(client: AwsClient, table: string, signal: AbortSignal): Promise<KeyAttribute[]> {
  const command = new DescribeTableCommand({ TableName: table })
  const { Table } = await call<DescribeTableOutput>(client, command, signal).catch(cause => {
    if (!/AccessDenied/.test(Object(cause).name)) throw cause
    throw new Error(`Allow DescribeTable on '${table}', or give the primaryKey option: ${cause.message}`, {
      cause,
    })
  })
  if (!Table?.KeySchema?.length) throw new Error(`The description of the table '${table}' has no key`)
  return Table.KeySchema.map(({ AttributeName: name = '' }) => ({
    name,
    type: Table.AttributeDefinitions?.find(({ AttributeName }) => AttributeName === name)?.AttributeType,
  }))
}

function partOf({ name, type }: KeyAttribute, value: AttributeValue | undefined): unknown {
  if (!value) throw new RowError(`The item has no '${name}', which is part of the table's key`)
  if (type && !(type in value)) throw new ValueError(name, `must be ${TYPES[type]}, as the table's key is`)
  const { S, N, B } = value
  if (N) return toDecimal(N)
  if (B?.length) return [Buffer.from(B).toString('base64')]
  if (S) return S
  throw new ValueError(
    name,
    "is part of the table's key, so it must be text, a number or bytes, and not empty",
  )
}

/** The same text for two items just if DynamoDB takes them for one. Throws if the item has no such key. */
function identify(key: KeyAttribute[], read: (name: string) => AttributeValue | undefined): string {
  return JSON.stringify(key.map(attribute => partOf(attribute, read(attribute.name))))
}

/** What a list or a map costs besides its elements, each of which costs a byte more than its value. */
const CONTAINER = 3

function sum<T>(values: readonly T[], bytesOf: (value: T) => number): number {
  return values.reduce((bytes, value) => bytes + bytesOf(value), 0)
}

/** AWS gives this rule as approximate. An item that the service finds larger still fails alone, with its reason. */
const numberBytes = (text: string): number => Math.ceil(toDecimal(text).digits.length / 2) + 1

function valueBytes({ S, N, B, SS, NS, BS, L, M }: AttributeValue): number {
  if (S !== undefined) return Buffer.byteLength(S)
  if (N !== undefined) return numberBytes(N)
  if (B) return B.length
  if (SS) return sum(SS, text => Buffer.byteLength(text))
  if (NS) return sum(NS, numberBytes)
  if (BS) return sum(BS, bytes => bytes.length)
  if (L) return CONTAINER + L.length + sum(L, valueBytes)
  if (M) return CONTAINER + Object.keys(M).length + storedBytes(M)
  return 1
}

/** The size that an item's limit is about. */
function storedBytes(attributes: Attributes): number {
  return sum(Object.entries(attributes), ([name, value]) => Buffer.byteLength(name) + valueBytes(value))
}

/** The size that a request's limit is about: that of its JSON, with a comma after each value and bytes in base64. */
function sentBytes(value: unknown): number {
  if (typeof value !== 'object' || !value) return Buffer.byteLength(JSON.stringify(value)) + 1
  if (ArrayBuffer.isView(value)) return 4 * Math.ceil(value.byteLength / 3) + '"",'.length
  return sum(Array.isArray(value) ? value : Object.entries(value).flat(), sentBytes) + '{},'.length
}
