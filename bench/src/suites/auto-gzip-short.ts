import type { Suite } from '../suite.js'
import { suite as long } from './auto-gzip.js'

export const suite: Suite = {
  ...long,
  title: 'lines on the stdin of `gzip`, in a run so short that the search is much of it',
  work: { count: 2_000_000, unit: 'lines' },
}
