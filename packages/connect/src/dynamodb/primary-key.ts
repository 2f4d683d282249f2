import { type AttributeValue, DescribeTableCommand, type DescribeTableOutput } from '@aws-sdk/client-dynamodb'
import { type AwsClient, call } from '../aws/client.js'
import { RowError, ValueError } from '../errors.js'
import { toDecimal } from './numbers.js'

export interface KeyAttribute {
  name: string
  /** Known only if the table was described. */
  type?: string | undefined
}

const TYPES: Record<string, string> = { S: 'text', N: 'a number', B: 'bytes' }

export async function describeKey(
  client: AwsClient,
  table: string,
  signal: AbortSignal,
): Promise<KeyAttribute[]> {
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
export function identify(key: KeyAttribute[], read: (name: string) => AttributeValue | undefined): string {
  return JSON.stringify(key.map(attribute => partOf(attribute, read(attribute.name))))
}
