// Draws a terminal's output as an animated SVG. It knows only what `batch` uses: redrawing a line, and red.
import { stripVTControlCharacters } from 'node:util'

export interface Output {
  /** In milliseconds. */
  time: number
  text: string
}

export const COLUMNS = 90
const [CELL, ROW, PADDING] = [8.5, 22, 18]
const [FRAME_MS, HOLD_MS] = [250, 4000]
const [RED, RESET] = ['\x1b[31m', '\x1b[0m']

function screenAt(outputs: Output[], time: number): string[] {
  const printed = outputs
    .filter(output => output.time <= time)
    .map(({ text }) => text)
    .join('')
  return printed
    .trimEnd()
    .split(/\r*\n/)
    .flatMap(line => wrap(line.split('\r').at(-1) ?? ''))
}

function wrap(line: string): string[] {
  const plain = stripVTControlCharacters(line)
  return plain.length > COLUMNS ? [plain.slice(0, COLUMNS), ...wrap(plain.slice(COLUMNS))] : [line]
}

function drawLine(line: string, row: number): string {
  const escaped = line.replaceAll('&', '&amp;').replaceAll('<', '&lt;')
  const coloured = escaped
    .replaceAll(RED, '<tspan fill="#ff7b72">')
    .replaceAll(RESET, '</tspan>')
    .replace(/^\$/, '<tspan fill="#7ee787">$$</tspan>')
  return `<text x="${PADDING}" y="${PADDING + 15 + row * ROW}" xml:space="preserve">${stripVTControlCharacters(coloured)}</text>`
}

export function drawTerminal(outputs: Output[]): string {
  const start = outputs[0]?.time ?? 0
  const count = Math.ceil(((outputs.at(-1)?.time ?? 0) - start) / FRAME_MS) + 1
  const screens = Array.from({ length: count }, (_, n) => screenAt(outputs, start + n * FRAME_MS))
  const width = COLUMNS * CELL + 2 * PADDING
  const height = Math.max(...screens.map(lines => lines.length)) * ROW + 2 * PADDING
  // The frames stand side by side, and the strip moves in steps. It starts in mid-run, where there is most to see.
  // Where nothing may move, the last frame shows.
  const frames = screens.map(
    (lines, n) => `<g transform="translate(${(n - count + 1) * width})">${lines.map(drawLine).join('')}</g>`,
  )
  const playing = (count - 1) * FRAME_MS
  const share = Math.round((100 * playing) / (playing + HOLD_MS))
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" viewBox="0 0 ${width} ${height}" font-family="Menlo,Consolas,'DejaVu Sans Mono',monospace" font-size="14">`,
    `<style>@keyframes play { 0% { transform: translateX(${(count - 1) * width}px) } ${share}%, 100% { transform: translateX(0) } }`,
    `@media (prefers-reduced-motion: no-preference) { #strip { animation: play ${playing + HOLD_MS}ms steps(${count - 1}) -${playing / 2}ms infinite } }</style>`,
    `<rect width="${width}" height="${height}" rx="8" fill="#161b22"/>`,
    `<svg width="${width}" height="${height}"><g id="strip" fill="#e6edf3">`,
    ...frames,
    '</g></svg></svg>\n',
  ].join('\n')
}
