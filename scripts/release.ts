// Publishes the versions that npm does not have yet. The release workflow runs it.
import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { findPackages, root } from './workspace.js'

const { GITHUB_SERVER_URL: server, GITHUB_REPOSITORY: repository } = process.env
if (!server || !repository) throw new Error('Releases are made by the release workflow; see CONTRIBUTING.md')

// npm accepts provenance only from the repository that a package names, so that is filled in here.
for (const { dir, manifest } of findPackages()) {
  const source = {
    type: 'git',
    url: `git+${server}/${repository}.git`,
    directory: `packages/${basename(dir)}`,
  }
  writeFileSync(
    join(dir, 'package.json'),
    `${JSON.stringify({ ...manifest, repository: source }, null, 2)}\n`,
  )
}
execFileSync(join(root, 'node_modules/.bin/changeset'), ['publish'], { cwd: root, stdio: 'inherit' })
