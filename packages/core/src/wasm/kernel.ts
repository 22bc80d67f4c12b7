type NumericArray = Uint8Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

interface ArrayType<T> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
}

const PAGE = 65_536;
const CACHE_LINE = 64;
const compiled = new Map<string, WebAssembly.Module>();

/** One instance of a WebAssembly kernel, with a memory of its own that is freed along with it. */
export class Kernel<Exports> {
  readonly call: Exports;
  private readonly memory: WebAssembly.Memory;
  private used: number;

  constructor(base64: string) {
    const module = compiled.get(base64) ?? new WebAssembly.Module(Buffer.from(base64, "base64"));
    compiled.set(base64, module);
    const { exports } = new WebAssembly.Instance(module);
    this.call = exports as Exports;
    this.memory = exports.memory as WebAssembly.Memory;
    this.used = this.memory.buffer.byteLength;
  }

  /** Reserves zeroed, cache-aligned memory and returns its address. Earlier views become invalid. */
  allocate(bytes: number): number {
    const address = this.used;
    this.used += Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
    const missing = this.used - this.memory.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE));
    return address;
  }

  /** Copies an array into newly reserved memory and returns its address. */
  copy(array: NumericArray): number {
    const address = this.allocate(array.byteLength);
    this.write(address, array);
    return address;
  }

  write(address: number, array: NumericArray): void {
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    this.view(Uint8Array, address, bytes.length).set(bytes);
  }

  /** Sets variables that the kernel exports, such as the addresses of its arrays. */
  set(values: Record<string, number>): void {
    for (const [name, value] of Object.entries(values)) this.variable(name).value = value;
  }

  get(name: string): number {
    return this.variable(name).value;
  }

  private variable(name: string): WebAssembly.Global {
    return (this.call as Record<string, WebAssembly.Global>)[name];
  }

  /** A window on the kernel's memory, valid until the next `allocate` or `copy`. */
  view<T>(type: ArrayType<T>, address: number, length: number): T {
    return new type(this.memory.buffer, address, length);
  }
}
