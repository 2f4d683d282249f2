import { SendMessageBatchCommand, type SendMessageBatchResult } from '@aws-sdk/client-sqs'
import { callbacks, checkOptions, invalid, warnOfAliases, warnOfTypos } from '@batch/core/internal'
import type { BatchWriter, WriterOptions } from '@batch/writer'
import { type AwsClient, call, checkClient } from '../aws/client.js'
import { ItemError, unanswered } from '../aws/faults.js'
import { serviceWriter } from '../aws/service-writer.js'
import { type Message, messageBytes, toAttributes, toBody, toId } from './message.js'

export interface SqsWriterOptions<T> extends WriterOptions<T> {
  /** The message's group. A FIFO queue needs it, and keeps each group in order. Default: none. */
  groupId?: (item: T) => string | number | bigint
  /** For a FIFO queue: the same id whenever it is called for an item. Default: the queue deduplicates by content. */
  deduplicationId?: (item: T) => string | number | bigint
  /** Up to ten message attributes. One that is `undefined` is left out. Default: none. */
  attributes?: (item: T) => Record<string, string | number | bigint | Uint8Array | undefined> | undefined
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
  checkOptions(options)
  warnOfAliases(options, ALIASES)
  warnOfTypos(options, NAMES)
  const { groupId, deduplicationId, attributes } = options
  callbacks({ groupId, deduplicationId, attributes })
  const isFifo = /\.fifo\/?$/.test(queueUrl)
  if (isFifo && !groupId) invalid('groupId', 'a function for a FIFO queue', groupId)
  if (!isFifo && deduplicationId) invalid('deduplicationId', 'left out for a standard queue', deduplicationId)

  const groupOf = groupId && ((item: T): string => toId('groupId', groupId(item)))

  function encode(item: T): Message {
    return {
      MessageBody: toBody(item),
      MessageAttributes: toAttributes(attributes?.(item)),
      MessageGroupId: groupOf?.(item),
      MessageDeduplicationId: deduplicationId && toId('deduplicationId', deduplicationId(item)),
    }
  }

  async function send(messages: Message[], signal: AbortSignal): Promise<(Error | undefined)[]> {
    const entries = messages.map((message, at) => ({ ...message, Id: `${at}` }))
    const command = new SendMessageBatchCommand({ QueueUrl: queueUrl, Entries: entries })
    const reply = await call<SendMessageBatchResult>(client, command, signal)
    return entries.map(({ Id }) => errorOf(Id, reply))
  }

  const keepsOrder = isFifo && options.orderByKey !== false
  return serviceWriter(
    {
      size: 10,
      bytes: 2 ** 20,
      encode,
      measure: messageBytes,
      send,
      groupOf: keepsOrder ? groupOf : undefined,
    },
    options,
  )
}
