// The host's side of a kernel. Its types are generated from its source: see scripts/kernel-types.mjs.

import { fromBase64 } from "#platform";

type NumericArray = Uint8Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

interface ArrayType<T> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
}

/** A `usize`: a place in a kernel's memory. */
export type Address = number & { readonly isAddress: true };
/** Any other number. */
export type Scalar = number & { readonly isAddress?: never };
/** An array to copy in, room to reserve, or an array that the kernel has already. */
export type ArrayInput = NumericArray | ReturnType<typeof zeros> | Address;

interface Boundary {
  inputs: object;
  state: object;
  /** All that the host can read. */
  values: object;
  functions: object;
}

export interface KernelCode<B extends Boundary> {
  readonly name: string;
  /** For each input, whether it may be null. */
  readonly inputs: Record<keyof B["inputs"], boolean>;
  readonly base64: string;
}

/** The address of an array, or the name of the variable that holds it. */
type Place<Values> = Address | { [K in keyof Values]: Values[K] extends Address ? K : never }[keyof Values];

/** Stands for an input that `set` will give before the first call. */
export const LATER = Symbol("later");

/** Room for an array. `before` is further room below its address, for negative indices. */
export const zeros = (bytes: number, before = 0) => ({ bytes, before });

export const plus = (address: Address, bytes: number) => (address + bytes) as Address;

/** The same value for several inputs. Each gets an array of its own. */
export function each<Name extends string, const Value>(names: Name[], value: Value): Record<Name, Value> {
  return Object.fromEntries(names.map((name) => [name, value])) as Record<Name, Value>;
}

const PAGE = 65_536;
const MOST_PAGES = 65_536;
/** Room for a kernel's `memory.data`. One that needs more fails to link. */
const STATIC_PAGES = 1;
const CACHE_LINE = 64;
const compiled = new Map<string, WebAssembly.Module>();

/** Says how large the memory of each kernel may grow. */
export interface MemoryCaps {
  bytesFor(kernel: string): number;
  /** Called when a kernel needs more than its cap. It must throw, since a cap is fixed. */
  exceeded(kernel: string, bytes: number): never;
}

/** One instance of a WebAssembly kernel, with a memory of its own that is freed along with it. */
export class Kernel<B extends Boundary> {
  /** V8 reserves address space for all that a memory may grow to. These caps bind the kernels made next. */
  static caps: MemoryCaps | undefined;

  private readonly exports: WebAssembly.Exports;
  private readonly memory: WebAssembly.Memory;
  private readonly caps = Kernel.caps;
  private readonly mostPages: number | undefined;
  private readonly missing: Set<string>;
  private readonly bytesAt = new Map<number, number>();
  private used: number;

  constructor(
    private readonly code: KernelCode<B>,
    inputs: NoInfer<{ [K in keyof B["inputs"]]: B["inputs"][K] | typeof LATER }>,
  ) {
    // Chromium's main thread compiles up to 8 MB synchronously, and the largest kernel has some 20 KB.
    const module = compiled.get(code.base64) ?? new WebAssembly.Module(fromBase64(code.base64));
    compiled.set(code.base64, module);
    this.mostPages = this.caps && Math.min(MOST_PAGES, Math.ceil(this.caps.bytesFor(code.name) / PAGE));
    this.memory = new WebAssembly.Memory({ initial: STATIC_PAGES, maximum: this.mostPages });
    this.exports = new WebAssembly.Instance(module, { env: { memory: this.memory } }).exports;
    this.used = this.memory.buffer.byteLength;
    this.missing = new Set(Object.keys(code.inputs));
    for (const [name, value] of Object.entries(inputs)) if (value !== LATER) this.assign(name, value);
  }

  get call(): B["functions"] {
    if (this.missing.size > 0) throw new Error(`${this.code.name} lacks ${[...this.missing].join(", ")}.`);
    return this.exports;
  }

  set(values: Partial<B["inputs"] & B["state"]>): void {
    for (const [name, value] of Object.entries(values)) this.assign(name, value);
  }

  get<Name extends keyof B["values"]>(name: Name): B["values"][Name] {
    return this.variable(name as string).value;
  }

  /** Reserves zeroed, cache-aligned memory. Earlier views become invalid. */
  allocate(bytes: number, before = 0): Address {
    const start = this.used;
    this.used += Math.ceil((before + bytes) / CACHE_LINE) * CACHE_LINE;
    if (this.mostPages && this.used > this.mostPages * PAGE && this.mostPages < MOST_PAGES) {
      this.caps?.exceeded(this.code.name, this.used);
    }
    const lacking = this.used - this.memory.buffer.byteLength;
    if (lacking > 0) this.memory.grow(Math.ceil(lacking / PAGE));
    this.bytesAt.set(start + before, bytes);
    return (start + before) as Address;
  }

  /** Copies an array into newly reserved memory. */
  copy(array: NumericArray): Address {
    const address = this.allocate(array.byteLength);
    this.write(address, array);
    return address;
  }

  write(place: Place<B["values"]>, array: NumericArray): void {
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    this.view(Uint8Array, place, bytes.length).set(bytes);
  }

  /** The start of an array, valid until more memory is reserved. */
  view<T>(type: ArrayType<T>, place: Place<B["values"]>, length: number): T {
    // WebAssembly hands out addresses from 2 GB on as negative numbers.
    const address = (typeof place === "number" ? place : this.variable(place as string).value) >>> 0;
    if (address === 0 || length * type.BYTES_PER_ELEMENT > (this.bytesAt.get(address) ?? PAGE - address)) {
      throw new RangeError(`${this.code.name} has no room for ${length} values at ${String(place)}.`);
    }
    return new type(this.memory.buffer, address, length);
  }

  private assign(name: string, value: unknown): void {
    const variable = this.variable(name);
    if (value === undefined || (value === null && !this.code.inputs[name as keyof B["inputs"]])) {
      throw new TypeError(`${this.code.name} needs a value for ${name}.`);
    }
    if (value === null || typeof value !== "object") variable.value = value ?? 0;
    else {
      const array = value as Exclude<ArrayInput, Address>;
      variable.value = "bytes" in array ? this.allocate(array.bytes, array.before) : this.copy(array);
    }
    this.missing.delete(name);
  }

  private variable(name: string): WebAssembly.Global {
    const variable = this.exports[name];
    if (variable instanceof WebAssembly.Global) return variable;
    throw new TypeError(`${this.code.name} has no variable ${name}.`);
  }
}
