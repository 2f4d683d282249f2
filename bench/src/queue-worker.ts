// One worker process of the queue-workers suite. It says when it is ready, and then how many items it has had.
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { batchQueue } from '@batch/queue'

const queue = batchQueue<string>(process.argv[2] as string)
await queue.status()
process.send?.('ready')
await once(process, 'message')

let items = 0
await queue.work(lines => sleep(20).then(() => (items += lines.length)), { untilEmpty: true }).done
process.send?.(items, () => process.disconnect())
await queue.close()
