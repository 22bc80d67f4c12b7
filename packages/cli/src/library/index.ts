export { InputError } from "@gnna/core/input-error.ts";
