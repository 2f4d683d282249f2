// Fails where a file of the command imports from a later stage than its own. Types and late imports count too.
import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import ts from 'typescript'

const SOURCE = fileURLToPath(new URL('../packages/cli/src', import.meta.url))
const STAGES = 'process flags records input target report job main index internal bin'.split(' ')

const stageOf = (path: string): number => STAGES.indexOf(path.replace(/[/.].*/, ''))

function refuse(file: string, fault: string): void {
  console.error(`packages/cli/src/${file} ${fault}. The order is: ${STAGES.join(', ')}`)
  process.exitCode = 1
}

for (const file of readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })) {
  if (!file.endsWith('.ts')) continue
  if (stageOf(file) < 0) {
    refuse(file, 'is in no stage')
    continue
  }
  for (const { fileName } of ts.preProcessFile(readFileSync(join(SOURCE, file), 'utf8')).importedFiles) {
    if (fileName.startsWith('.') && stageOf(join(dirname(file), fileName)) > stageOf(file))
      refuse(file, `imports ${fileName}, which is of a later stage`)
  }
}
