/** The caller's input is at fault. The message names the cause, and the command exits with status 2. */
export class InputError extends Error {
  override readonly name = "InputError";
}
