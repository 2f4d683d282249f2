import { compileScript } from '@batch/script'
import { expect, onTestFinished, test, vi } from 'vitest'

const run = (parameter, text) => compileScript(`[fromCsv]\n${parameter}`).run([text]).toArray()

test.each([
  ['ragged', 'true', 'a,b\n1\n', { a: '1', b: '' }],
  ['backslashEscapes', 'true', 'a,b\n\\N,x\\,y\n', { a: null, b: 'x,y' }],
  ['comment', "'#'", 'a,b\n1,2\n# end\n', { a: '1', b: '2' }],
])('a refusal names %s, which reads the file', async (name, value, text, row) => {
  await expect(run('', text)).rejects.toThrow(`see the ${name} option`)
  expect(await run(`${name} = ${value}`, text)).toEqual([row])
})

test('a skipped title is noted on stderr', async () => {
  const error = vi.spyOn(console, 'error').mockImplementation(() => {})
  onTestFinished(() => error.mockRestore())
  expect(await run('', 'Sales\nid,n\n1,2\n')).toEqual([{ id: '1', n: '2' }])
  expect(error.mock.calls.join()).toContain('skipped 1 line above the header on line 2; see skipRows')
})
