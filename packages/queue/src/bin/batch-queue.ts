import { guardStandardStreams, ignoreDebuggerSignal, noteInheritedDescriptors } from '@batch/cli/internal'
import manifest from '../../package.json' with { type: 'json' }

noteInheritedDescriptors()
guardStandardStreams()
ignoreDebuggerSignal()
// Loaded afterwards, since the Redis client touches stderr as it loads.
import('../command/main.js').then(async ({ main }) => {
  process.exitCode = await main(process.argv.slice(2), manifest.version)
})
