// What the other @batch packages build on. They are released together, so this entry may change at any time.
export { Budget } from './engine/budget.js'
