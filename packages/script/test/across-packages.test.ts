import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { PassThrough } from 'node:stream'
import { xlsxWriter } from '@batch/connect/xlsx'
import { readCsv, toCsv } from '@batch/csv'
import { flow, fromLines } from '@batch/flow'
import { compileScript } from '@batch/script'
import { lines } from '@batch/stream'
import { expect, onTestFinished, test, vi } from 'vitest'

const PACKAGES = new URL('../../', import.meta.url)

/** Run inside a built package. Prints each error class of the given entries, and whether its copies know each other. */
const COMPARE_COPIES = `
  import { createRequire } from 'node:module'
  const require = createRequire(process.cwd() + '/')
  const found = []
  for (const entry of process.argv.slice(1)) {
    for (const [name, imported] of Object.entries(await import(entry))) {
      if (!(imported?.prototype instanceof Error)) continue
      const required = require(entry)[name]
      const knows = (one, other) => Object.create(other.prototype) instanceof one && !(new Error() instanceof one)
      found.push([name, imported !== required && knows(imported, required) && knows(required, imported)])
    }
  }
  console.log(JSON.stringify(found))`

test('every exported error class knows the errors of its other copy', () => {
  const found = readdirSync(PACKAGES).flatMap(folder => {
    const cwd = new URL(`${folder}/`, PACKAGES)
    const { name, exports } = JSON.parse(readFileSync(new URL('package.json', cwd), 'utf8'))
    const entries = Object.keys(exports)
      .filter(path => !/internal|\.json$/.test(path))
      .map(path => name + path.slice(1))
    const args = ['--input-type=module', '-e', COMPARE_COPIES, ...entries]
    return JSON.parse(execFileSync(process.execPath, args, { cwd, encoding: 'utf8' }))
  })
  expect(found.map(([name]) => name)).toEqual(
    expect.arrayContaining(['CsvError', 'BudgetError', 'StepError']),
  )
  expect(found.filter(([, isShared]) => !isShared)).toEqual([])
})

test.each([
  ['separator', 'delimiter', options => readCsv([], options)],
  ['batchSize', 'size', options => readCsv([], options)],
  ['eol', 'newline', options => toCsv([], options)],
  ['maxErrors', 'maxFailures', options => flow([], options)],
  ['concurency', 'concurrency', options => flow([]).map(String, options)],
  ['maxLine', 'maxLength', fromLines],
  ['maxLength', 'maxLine', lines],
  ['sheetName', 'sheet', options => xlsxWriter(new PassThrough(), options).destroy()],
  ['retries', 'retry', options => xlsxWriter(new PassThrough(), options).destroy()],
  ['plugins', 'steps', options => compileScript('[toLines]', options)],
])('the option %s gives one warning, which names %s', (key, meant, use) => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  use({ [key]: 1, tenant: 'a' })
  use({ [key]: 1 })
  expect(warn.mock.calls).toEqual([[`batch ignores the option ${key}; use ${meant}`]])
})

test('a script that is run again over a generator says that it was used', async () => {
  const { run } = compileScript('[toLines]')
  const source = (function* () {
    yield 1
  })()
  await run(source).toArray()
  await expect(run(source).toArray()).rejects.toThrow('has been used')
})
