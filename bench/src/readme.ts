import { readFileSync } from 'node:fs'

/** The code of one of the README's tasks, so that what is tested and measured is what people copy. */
export function taskCode(title: string): string {
  const readme = readFileSync(new URL('../../README.md', import.meta.url), 'utf8')
  const code = readme.split(`\n### ${title}\n`)[1]?.match(/^```.*?\n(.*?)^```$/ms)?.[1]
  if (!code) throw new Error(`the README has no task "${title}"`)
  return code
}

/** A task's code with one part changed. It is an error if the README has lost that part. */
export function taskCodeWith(title: string, part: string, replacement: string): string {
  const code = taskCode(title)
  if (!code.includes(part)) throw new Error(`the README's task "${title}" no longer has ${part}`)
  return code.replace(part, () => replacement)
}
