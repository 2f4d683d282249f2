import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync, statSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { root } from '../workspace.js'

const prose = (path: string) => readFileSync(path, 'utf8').replace(/^```.*?^```$/gms, '')

/** As GitHub makes them. */
function anchorsOf(path: string) {
  const page = statSync(path).isDirectory() ? join(path, 'README.md') : path
  const headings = [...prose(page).matchAll(/^#+ (.*)/gm)]
  return headings.map(([, text = '']) =>
    text
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )
}

test('every link between the docs leads to a file, and to a heading that it has', () => {
  const pages = execFileSync('git', ['ls-files', '*.md'], { cwd: root, encoding: 'utf8' }).trim().split('\n')
  const links = pages.flatMap(page =>
    Array.from(
      prose(join(root, page)).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g),
      ([, file = '', anchor]) => ({ page, file, anchor }),
    ),
  )
  const broken = links.filter(({ page, file, anchor }) => {
    const target = file ? resolve(root, dirname(page), file) : join(root, page)
    return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor))
  })
  expect(links.length).toBeGreaterThan(100)
  expect(broken.map(({ page, file, anchor }) => `${page}: ${file}#${anchor ?? ''}`)).toEqual([])
})
