import { randomUUID } from 'node:crypto'
import { PutRecordsCommand, type PutRecordsOutput, type PutRecordsResultEntry } from '@aws-sdk/client-kinesis'
import { callbacks, checkOptions, invalid } from '@batch/core/internal'
import type { BatchWriter } from '@batch/writer'
import { type AwsClient, call, checkClient } from './aws/client.js'
import { idText, toData } from './aws/data.js'
import { ItemError, unanswered } from './aws/faults.js'
import { serviceWriter } from './aws/service-writer.js'
import type { SinkOptions } from './payload.js'

export interface KinesisWriterOptions<T> extends SinkOptions<T> {
  /** Picks the record's shard: 1 to 256 characters. Default: a random key, which spreads records evenly. */
  partitionKey?: ((item: T) => string | number | bigint) | undefined
}

interface StreamRecord {
  Data: Uint8Array
  PartitionKey: string
}

const NAMES = ['partitionKey']
const STREAM = /^([\w.-]{1,128}|arn:\S+:stream\/\S+)$/
const PARTITION_KEY = /^\P{Surrogate}{1,256}$/u

function toRecord(item: unknown, partitionKey: unknown): StreamRecord {
  const key = idText(partitionKey)
  if (typeof key !== 'string' || !PARTITION_KEY.test(key))
    invalid('partitionKey(item)', 'text of 1 to 256 whole characters', key)
  const data = toData(item)
  return { Data: typeof data === 'string' ? Buffer.from(data) : data, PartitionKey: key }
}

function measure({ Data, PartitionKey }: StreamRecord): number {
  return Data.length + Buffer.byteLength(PartitionKey)
}

function errorOf(result: PutRecordsResultEntry | undefined): Error | undefined {
  if (result?.ErrorCode) return new ItemError(result.ErrorCode, result.ErrorMessage)
  return result?.SequenceNumber ? undefined : unanswered('Kinesis')
}

/**
 * A Writable of records: text as UTF-8, bytes as they are, and other values as JSON. Each succeeds or fails alone, so
 * one that is retried arrives after later ones. The stream is given by its name or its ARN.
 */
export function kinesisWriter<T>(
  client: AwsClient,
  streamName: string,
  options: KinesisWriterOptions<T> = {},
): BatchWriter<T> {
  checkClient(client, 'a KinesisClient')
  if (typeof streamName !== 'string' || !STREAM.test(streamName))
    invalid('streamName', 'the name or ARN of a stream', streamName)
  checkOptions(options, {}, NAMES)
  const { partitionKey = () => randomUUID() } = options
  callbacks({ partitionKey })
  const stream = streamName.startsWith('arn:') ? { StreamARN: streamName } : { StreamName: streamName }

  async function send(records: StreamRecord[], signal: AbortSignal): Promise<(Error | undefined)[]> {
    const command = new PutRecordsCommand({ ...stream, Records: records })
    const { Records } = await call<PutRecordsOutput>(client, command, signal)
    // Results have only their positions, which mean nothing in a list of another length.
    if (Records?.length !== records.length) throw unanswered('Kinesis')
    return Records.map(errorOf)
  }

  const encode = (payload: unknown, item: T): StreamRecord => toRecord(payload, partitionKey(item))
  return serviceWriter({ size: 500, bytes: 10 * 2 ** 20, encode, measure, send }, options)
}
