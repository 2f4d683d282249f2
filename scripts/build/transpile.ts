import { createHash } from 'node:crypto'
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import type TypeScript from 'typescript'
import { root } from '../workspace.js'
import { replaceFile } from './files.js'

export interface Transpiled {
  esm: string
  cjs: string
  types: string
}

const require = createRequire(import.meta.url)
const config = readFileSync(join(root, 'tsconfig.base.json'), 'utf8')
const toolchain = createHash('sha256')
  .update(require('typescript/package.json').version)
  .update(config)
  .update(readFileSync(new URL(import.meta.url)))

/** One source file's outputs. They depend on no other file, so they are cached by its content. */
export function transpile(path: string): Transpiled {
  const source = readFileSync(path, 'utf8')
  const cached = join(root, 'node_modules/.cache/build', toolchain.copy().update(source).digest('hex'))
  if (existsSync(cached)) return JSON.parse(readFileSync(cached, 'utf8'))
  const outputs = compile(path, source)
  replaceFile(cached, JSON.stringify(outputs))
  return outputs
}

function compile(fileName: string, source: string): Transpiled {
  // Loaded late: it takes longer to load than a cached build takes to run.
  const ts: typeof TypeScript = require('typescript')
  const { compilerOptions } = ts.parseConfigFileTextToJson('tsconfig.base.json', config).config
  const { options } = ts.convertCompilerOptionsFromJson(compilerOptions, root)

  function emit(transpiler: typeof ts.transpileModule, module: TypeScript.ModuleKind): string {
    const { outputText, diagnostics = [] } = transpiler(source, {
      fileName,
      reportDiagnostics: true,
      compilerOptions: {
        ...options,
        module,
        moduleResolution: ts.ModuleResolutionKind.Node10,
        esModuleInterop: true,
        verbatimModuleSyntax: module !== ts.ModuleKind.CommonJS,
        isolatedDeclarations: transpiler === ts.transpileDeclaration,
      },
    })
    if (diagnostics.length === 0) return outputText
    const host = { getCurrentDirectory: () => root, getCanonicalFileName: String, getNewLine: () => '\n' }
    throw new Error(ts.formatDiagnostics(diagnostics, host).trimEnd())
  }

  return {
    esm: emit(ts.transpileModule, ts.ModuleKind.ESNext),
    cjs: emit(ts.transpileModule, ts.ModuleKind.CommonJS),
    types: withoutDoubledMembers(ts, emit(ts.transpileDeclaration, ts.ModuleKind.ESNext)),
  }
}

/** Seeing one file alone, TypeScript declares a method such as `[Symbol.asyncDispose]` a second time, as a property. */
function withoutDoubledMembers(ts: typeof TypeScript, types: string): string {
  const file = ts.createSourceFile('types.d.ts', types, ts.ScriptTarget.Latest)
  const doubles = file.statements.filter(ts.isClassDeclaration).flatMap(({ members }) => {
    const declared = members.filter(member => ts.isMethodDeclaration(member) || ts.isAccessor(member))
    const names = declared.map(({ name }) => name.getText(file))
    return members
      .filter(ts.isPropertyDeclaration)
      .filter(({ name }) => ts.isComputedPropertyName(name) && names.includes(name.getText(file)))
  })
  return doubles.reduceRight((text, { pos, end }) => text.slice(0, pos) + text.slice(end), types)
}
