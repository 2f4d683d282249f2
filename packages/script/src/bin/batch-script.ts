import { EXIT, guardStandardStreams, ignoreDebuggerSignal, say } from '@batch/cli/internal'
import manifest from '../../package.json' with { type: 'json' }
import { main } from '../command/main.js'

// Node would exit with 0 once nothing is left to wait for.
function stuck(): void {
  say('the run is unfinished: a step has returned a promise that never settles')
  process.exitCode = EXIT.io
}

guardStandardStreams()
ignoreDebuggerSignal()
process.once('beforeExit', stuck)
main(process.argv.slice(2), manifest.version).then(code => {
  process.off('beforeExit', stuck)
  process.exitCode = code
})
