// Packs every public package into tarballs/. Older ones go, or `tarballs/*.tgz` would name two versions.
import { rmSync } from 'node:fs'
import { join, relative } from 'node:path'
import { pack } from './pack.js'
import { root } from './workspace.js'

const destination = join(root, 'tarballs')
rmSync(destination, { recursive: true, force: true })
for (const { tarball } of pack(destination)) console.log(relative(root, tarball))
