import { utimesSync } from 'node:fs'
import { expect, onTestFinished, test } from 'vitest'
import { Follower } from '../src/input/follow/follower.js'
import { newLineSplitter } from '../src/input/lines.js'
import { followedLog } from './followed-log.js'

test('a copy that is packed before its lines are stored is not read again', async () => {
  const log = followedLog([])
  log.append('')
  const follower = await Follower.open({
    path: log.at('app.log'),
    place: undefined,
    fromEnd: false,
    delimiter: '\n',
    ownFiles: [],
    newSplitter: () => newLineSplitter({ delimiter: '\n', maxLine: 100 }),
  })
  const reading = follower[Symbol.asyncIterator]()
  onTestFinished(() => reading.return())
  const next = async () =>
    (await reading.next()).value.map(({ buffer, start, next }) => `${buffer.subarray(start, next)}`).join('')

  log.append('a\n')
  log.copyTruncate()
  expect(await next()).toBe('a\n')
  // logrotate gives the packed file the time of the log, which is before that of the copy.
  log.gzip('app.log.1')
  utimesSync(log.at('app.log.1.gz'), 1e9, 1e9)
  log.append('b\n')
  expect(await next()).toBe('b\n')
})
