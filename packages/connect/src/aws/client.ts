import { invalid } from '@batch/core/internal'

/** A client of the AWS SDK, version 3. Only its shape is named, so that any release of the SDK fits. */
export interface AwsClient {
  send(command: never, options?: never): unknown
}

export function checkClient(client: AwsClient, takes: string): void {
  if (typeof client?.send !== 'function') invalid('client', takes, client)
}

export async function call<Reply>(client: AwsClient, command: object, signal: AbortSignal): Promise<Reply> {
  return (await client.send(command as never, { abortSignal: signal } as never)) as Reply
}
