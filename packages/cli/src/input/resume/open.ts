import { Checkpoint } from './checkpoint.js'
import { Ledger } from './ledger.js'

export interface Resume {
  checkpoint: Checkpoint
  ledger: Ledger
}

export function openResume(path: string, delimiter: string, readOnly: boolean): Resume {
  const checkpoint = new Checkpoint(path, delimiter, readOnly)
  try {
    return { checkpoint, ledger: new Ledger(checkpoint) }
  } catch (error) {
    checkpoint.close()
    throw error
  }
}
