// Not an INI library's work: those merge repeated sections and keys, whose order matters here, and give no lines.
import { type Place, ScriptError } from './errors.js'

export interface Entry extends Place {
  key: string
  text: string
}

export interface Section extends Place {
  name: string
  entries: Entry[]
  /** The sections after it that are named `[name/…]`. */
  children: Section[]
}

/** The root has the keys above the first section as its entries. */
export function parseIni(source: string, file: string): Section {
  const root: Section = { file, line: 1, name: '', entries: [], children: [] }
  let current = root
  for (const [index, raw] of source.split(/\r\n|[\r\n]/).entries()) {
    const place = { file, line: index + 1 }
    const line = raw.trim()
    if (!line || /^[#;]/.test(line)) continue
    const [, heading] = /^\[([^\]]*)\]\s*(?:[#;].*)?$/s.exec(line) ?? []
    const [, key, text = ''] = /^([^=[]+?)\s*=\s*(.*)$/s.exec(line) ?? []
    if (heading !== undefined) current = addSection(root, heading, place)
    else if (key) current.entries.push({ ...place, key, text })
    else throw new ScriptError(place, `expected [step] or key = value, got '${line}'`)
  }
  return root
}

function addSection(root: Section, heading: string, place: Place): Section {
  const names = heading.split('/').map(name => name.trim())
  const section: Section = { ...place, name: names.pop() as string, entries: [], children: [] }
  let parent = root
  for (const name of names) {
    const last = parent.children.at(-1)
    if (last?.name !== name) throw new ScriptError(place, `[${heading}] must follow a [${names.join('/')}]`)
    parent = last
  }
  parent.children.push(section)
  return section
}
