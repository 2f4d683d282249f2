import { readdirSync } from 'node:fs'
import { expect, onTestFinished, test, vi } from 'vitest'
import { OutputBuffer, Pipes } from '../src/target/command/output.js'
import { TempFolder } from '../src/target/command/temp-folder.js'

const openFiles = () => readdirSync('/dev/fd').length

test('when one output cannot be captured, the pipes of the others are closed, so that the process can end', async () => {
  const temp = new TempFolder()
  onTestFinished(() => temp.remove())
  const pipes = new Pipes(temp)
  const outputs = length => Array.from({ length }, () => new OutputBuffer(temp))
  await Promise.all(pipes.capture(outputs(2)).map(capture => capture.finish()))
  const before = openFiles()

  // The two pipes are used again, and a third cannot be made.
  vi.spyOn(temp, 'path').mockImplementation(() => {
    throw new Error('no space left')
  })
  expect(() => pipes.capture(outputs(3))).toThrow(/temporary file.*no space left/)
  await expect.poll(openFiles).toBe(before)
})
