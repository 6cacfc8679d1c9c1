/** @typedef {{ kind: import('../index.js').ErrorKind, message: string, line?: number, column?: number }} Failure */

export class PetricoverError extends Error {
  name = 'PetricoverError';

  /** @param {Failure} failure */
  constructor({ kind, message, line, column }) {
    super(message);
    this.kind = kind;
    this.line = line;
    this.column = column;
  }
}
