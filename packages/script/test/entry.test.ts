import { expect, test } from 'vitest'
import { filesLoadedBy, isOfCommand } from '../../../testing/loaded-files.js'

test.each([
  ['import', 'esm'],
  ['require', 'cjs'],
])('the built library loads nothing of the cli or commander by %s', (way, format) => {
  const files = filesLoadedBy(way, '@batch/script', 'script')
  expect(files).toContainEqual(expect.stringContaining(`/packages/script/dist/${format}/index.js`))
  expect(files.filter(isOfCommand)).toEqual([])
})
