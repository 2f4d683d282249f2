import type { Flags } from '../../flags/table.js'
import type { Reading } from '../../input/reading.js'
import { usageError } from '../../report/exit.js'
import type { Target } from '../target.js'
import { bulkFormat } from './bulk-format.js'
import { readHeaders } from './headers.js'
import { KeepAlive } from './keep-alive.js'
import { PostTarget } from './post-target.js'

/** The target for `--post`, and the reading that it needs. Throws for a bad URL or header. */
export async function openPost(flags: Flags, reading: Reading): Promise<[Reading, Target]> {
  const url = toUrl(flags.post ?? '')
  const headers = readHeaders(flags)
  const library = await import('@batch/request/internal')
  const protocol = url.protocol === 'https:' ? await import('node:https') : await import('node:http')
  const target = new PostTarget(flags, { url, headers, library, connections: new KeepAlive(protocol) })
  return [flags.reply ? { ...reading, format: bulkFormat(reading.format) } : reading, target]
}

function toUrl(text: string): URL {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text)
  throw usageError('--post takes a valid URL that starts with http:// or https://')
}
