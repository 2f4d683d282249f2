import { readFileSync } from 'node:fs'
import { Queue } from 'bullmq'

export const FIXTURES = JSON.parse(readFileSync(new URL('fixtures/jobs-1.json', import.meta.url), 'utf8'))

/** Puts jobs into Redis as the first release did. */
export async function addRaw(url, name, ...jobs) {
  const queue = new Queue(name, { connection: { url }, prefix: 'batch' })
  for (const data of jobs)
    await queue.add('batch', data, { attempts: 2 ** 31, backoff: { type: 'batch' }, removeOnComplete: true })
  await queue.close()
}
