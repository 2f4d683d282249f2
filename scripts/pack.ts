import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { findPackages, type Package, root } from './workspace.js'

export interface Packed extends Package {
  tarball: string
}

/** Packs these packages, or every public one, into `destination`. pnpm fills in `workspace:` versions and adds LICENSE. */
export function pack(
  destination: string,
  packages: Package[] = findPackages().filter(({ manifest }) => !manifest.private),
): Packed[] {
  const filters = packages.map(({ manifest }) => `--filter=${manifest.name}`)
  execFileSync(join(root, 'scripts/pnpm'), [...filters, 'pack', '--pack-destination', destination], {
    cwd: root,
    stdio: ['ignore', 'pipe', 'inherit'],
    encoding: 'utf8',
  })
  return packages.map(each => {
    const { name, version } = each.manifest
    return {
      ...each,
      tarball: join(destination, `${name.replace('@', '').replace('/', '-')}-${version}.tgz`),
    }
  })
}
