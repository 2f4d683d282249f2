import type { Manual, Program } from '../../../packages/cli/src/internal.js'
import type { Manifest } from '../../workspace.js'

const GLYPHS: Record<string, string> = { '\\': '\\e', '-': '\\-', "'": '\\(aq', '"': '\\(dq' }

/** Roff would print hyphens and curly quotes, which no shell takes when they are copied. */
const roff = (text: string): string =>
  text.replace(/[\\'"-]/g, mark => GLYPHS[mark] ?? mark).replace(/^\./, '\\&.')

const sentence = (text: string): string => text.replace(/^./, first => first.toUpperCase())

function entry(term: string, meaning: string): string[] {
  const styled = roff(term).replace(/<(.+)>/, '\\fI$1')
  return ['.TP', `\\fB${styled}\\fR`, roff(meaning)]
}

function synopsis(program: Program): string[] {
  const usages = [program, ...program.commands].flatMap(each =>
    each.createHelp().commandUsage(each).split('\n'),
  )
  return ['.nf', ...usages.map(usage => roff(usage.trim())), '.fi']
}

/** The flags in the groups of `--help`. Those of no group come first, and need no heading. */
function flagEntries(program: Program): string[] {
  const help = program.createHelp()
  const flags = help.visibleOptions(program)
  const headings = new Set([undefined, ...flags.map(flag => flag.helpGroupHeading)])
  return [...headings].flatMap(heading => [
    ...(heading ? [`.SS "${roff(heading.replace(/:$/, ''))}"`] : []),
    ...flags
      .filter(flag => flag.helpGroupHeading === heading)
      .flatMap(flag => entry(flag.flags, help.optionDescription(flag))),
  ])
}

export function manPage(name: string, program: Program, manual: Manual, manifest: Manifest): string {
  const names = Object.keys(manifest.bin ?? {})
  const summary = program
    .description()
    .replace(/\.$/, '')
    .replace(/^./, first => first.toLowerCase())
  const section = (heading: string, lines: string[]): string[] => [
    `.SH "${roff(heading.toUpperCase())}"`,
    ...lines,
  ]
  const pages = ['README.md', ...(manifest.files?.filter(file => file === 'REFERENCE.md') ?? [])]
  const lines = [
    // A date would make each build differ.
    `.TH ${roff(name.toUpperCase())} 1 "${manifest.version}" "${manifest.name}" "User Commands"`,
    '.nh',
    '.ad l',
    ...section('Name', [roff(`${names.join(', ')} - ${summary}`)]),
    ...section('Synopsis', synopsis(program)),
    ...section('Options', flagEntries(program)),
    ...program.commands.flatMap(command =>
      section(`${program.name()} ${command.name()}`, [
        roff(`${sentence(command.description())}.`),
        ...flagEntries(command),
      ]),
    ),
    ...Object.entries(manual.lists).flatMap(([heading, entries]) =>
      section(
        heading,
        entries.flatMap(([term, meaning]) => entry(term, meaning)),
      ),
    ),
    ...section(
      'Examples',
      manual.examples.flatMap(([line, purpose]) => [
        '.PP',
        roff(purpose),
        '.RS 4',
        '.nf',
        // A shell reads on after a pipe, and the two halves fit a page.
        ...line.split(/(?<= \|) /).map(roff),
        '.fi',
        '.RE',
      ]),
    ),
    ...section('See also', [
      roff(
        `For the details, and what is promised, read ${pages.join(' and ')} in the package ${manifest.name}.`,
      ),
    ]),
  ]
  return `${lines.join('\n')}\n`
}
