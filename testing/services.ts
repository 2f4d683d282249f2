import { execFileSync } from 'node:child_process'
import { describe, test } from 'vitest'

/** Something outside this repository that a suite needs: a server, or a program. */
export interface Service {
  name: string
  /** How to provide it, such as `'start one, or set POSTGRES_URL'`. */
  remedy: string
  /** Throws or rejects, soon, if the service cannot be used. */
  probe(): unknown
}

/**
 * Declares a suite that needs `service`; await it at the top of a test file. Without the service the suite is
 * skipped with a warning, or fails under `BATCH_REQUIRE_SERVICES=1`, so that CI cannot pass by testing nothing.
 */
export async function describeWith(service: Service, suite: () => void): Promise<void> {
  try {
    await service.probe()
  } catch (cause) {
    // A refused connection to a name with several addresses has a code and no message.
    const { message, code } = Object(cause)
    const problem = `${service.name} is not available (${message || code || cause}): ${service.remedy}`
    if (process.env.BATCH_REQUIRE_SERVICES === '1') {
      test(`${service.name} is available, as BATCH_REQUIRE_SERVICES demands`, () => {
        throw new Error(problem, { cause })
      })
    } else {
      // Not the console, which the test runner may hide for a file with no failure.
      process.stderr.write(`Skipping tests: ${problem}\n`)
      describe.skip(service.name, suite)
    }
    return
  }
  describe(service.name, suite)
}

/** A program on the PATH. It is there if it can be run with these arguments. */
export function program(name: string, args = ['--version']): Service {
  return {
    name,
    remedy: 'install it, or see that it can reach its server',
    probe: () => execFileSync(name, args, { stdio: 'ignore' }),
  }
}
