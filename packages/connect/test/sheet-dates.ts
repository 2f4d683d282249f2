import { PassThrough } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import { readXlsx, xlsxWriter } from '@batch/connect/xlsx'
import { onTestFinished, vi } from 'vitest'
import { readAll, writeAll } from './rows.js'

/** A row of dates as read from a workbook. For the rest of the test, the process is west of UTC. */
export async function sheetDates() {
  vi.stubEnv('TZ', 'America/New_York')
  onTestFinished(() => void vi.unstubAllEnvs())
  const file = new PassThrough()
  const wall = new Date('2024-03-10T02:30Z')
  const row = { day: new Date('2024-03-01'), wall, instant: wall }
  const [bytes] = await Promise.all([buffer(file), writeAll([row], xlsxWriter(file))])
  return readAll(readXlsx(bytes))
}
