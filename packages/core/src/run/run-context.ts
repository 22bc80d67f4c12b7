import { allowManyListeners } from "#platform";
import { type Checkpoint, keyOf } from "./checkpoint.ts";
import { hashBytes } from "./content-hash.ts";
import type { Executor } from "./executor.ts";
import type { Store } from "./store.ts";
import type { ProblemSpec, TaskKind } from "./task.ts";

export interface Progress {
  readonly stage: "walk" | "refine" | "baseline" | "simulate";
  /** Units of work in this stage. A search for the smallest plan goes through its stages several times. */
  readonly done: number;
  readonly total: number;
  /** The lowest objective so far, where the stage has one. */
  readonly best?: number;
}

/** What a search has so far: a plan, an order of all allowed items, or the cell's result. */
export type Offer =
  | { readonly kind: "set" | "result"; readonly found: Found }
  | { readonly kind: "order"; readonly order: Int32Array };
type Found = { readonly plan: Int32Array; readonly objective: number };

export interface RunOptions {
  readonly executor: Executor;
  readonly store: Store;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  readonly onOffer?: (offer: Offer) => void;
}

/** What all parts of one run have in common. */
class Shared {
  tasksInFlight = 0;
  readonly datasets = new WeakMap<Uint8Array, Promise<string>>();
  readonly computing = new Map<string, Promise<unknown>>();
}

/** Everything a computation needs from its surroundings: tasks, checkpoints, progress and a stop signal. */
export class RunContext {
  readonly signal: AbortSignal;

  constructor(
    private readonly options: RunOptions,
    private readonly shared = new Shared(),
  ) {
    this.signal = options.signal ?? new AbortController().signal;
  }

  /** The same run, with its progress sent elsewhere. */
  reportingTo(onProgress: (progress: Progress) => void): RunContext {
    return new RunContext({ ...this.options, signal: this.signal, onProgress }, this.shared);
  }

  report(progress: Progress): void {
    this.options.onProgress?.(progress);
  }

  /** The same run, with a listener for what its searches find on the way, or with none. */
  offeringTo(onOffer: RunOptions["onOffer"]): RunContext {
    return new RunContext({ ...this.options, signal: this.signal, onOffer }, this.shared);
  }

  /** Whether anybody listens, for offers that take work. Results must never depend on it. */
  get wantsOffers(): boolean {
    return this.options.onOffer !== undefined;
  }

  /** An offer need not meet the goal or beat an earlier one: the listener decides. */
  offer(found: Found, kind: "set" | "result" = "set"): void {
    this.options.onOffer?.({ kind, found });
  }

  offerOrder(order: Int32Array): void {
    this.options.onOffer?.({ kind: "order", order });
  }

  /** Threads that this run leaves without work. Results must never depend on it. */
  get idleSlots(): number {
    const { slots, unfinished = this.shared.tasksInFlight } = this.options.executor;
    return Math.max(0, slots - unfinished);
  }

  /** Hands a packed dataset to the executor once, and resolves to the hash by which tasks name it. */
  share(packed: Uint8Array): Promise<string> {
    const sharing = this.shared.datasets.get(packed) ?? this.upload(packed);
    this.shared.datasets.set(packed, sharing);
    return sharing;
  }

  private async upload(packed: Uint8Array): Promise<string> {
    const hash = hashBytes(packed);
    await unlessAborted(this.options.executor.share(hash, packed), this.signal);
    return hash;
  }

  /** Runs one task. A caller that passes its own signal must abort it when the run's signal aborts. */
  async run<Input, Output>(
    kind: TaskKind<Input, Output>,
    { spec }: { readonly spec: ProblemSpec },
    input: NoInfer<Input>,
    signal: AbortSignal = this.signal,
  ): Promise<Output> {
    this.signal.throwIfAborted();
    // Every task in flight listens, and there may be thousands.
    allowManyListeners(signal, this.signal);
    this.shared.tasksInFlight++;
    try {
      return (await this.options.executor.run({ kind: kind.name, problem: spec, input }, signal)) as Output;
    } finally {
      this.shared.tasksInFlight--;
    }
  }

  async load<T>(checkpoint: Checkpoint<T>): Promise<T | undefined> {
    const saved = await this.options.store.get(keyOf(checkpoint));
    // A damaged checkpoint only costs the time to compute it again.
    return saved === undefined ? undefined : checkpoint.schema.safeParse(saved).data;
  }

  save<T>(checkpoint: Checkpoint<T>, value: T): Promise<void> {
    return this.options.store.put(keyOf(checkpoint), value);
  }

  /** Computes a value once: callers with the same checkpoint share it, now and after a restart. */
  remember<T>(checkpoint: Checkpoint<T>, compute: () => Promise<NoInfer<T>>): Promise<T> {
    const { store } = this.options;
    const key = keyOf(checkpoint);
    const loadOrCompute = async (): Promise<T> => {
      const saved = await this.load(checkpoint);
      if (saved !== undefined) return saved;
      const value = await compute();
      await this.save(checkpoint, value);
      return value;
    };
    const loadOrAwaitTurn = async (): Promise<T> =>
      checkpoint.isCommon && store.inTurn
        ? ((await this.load(checkpoint)) ?? store.inTurn(key, loadOrCompute))
        : loadOrCompute();
    const { computing } = this.shared;
    const pending = computing.get(key) ?? loadOrAwaitTurn().finally(() => computing.delete(key));
    computing.set(key, pending);
    return pending as Promise<T>;
  }
}

/** An upload may wait for a broker for any time, and a stop must not wait with it. */
function unlessAborted(work: Promise<void>, signal: AbortSignal): Promise<void> {
  let onAbort: () => void;
  return new Promise<void>((resolve, reject) => {
    onAbort = () => reject(signal.reason);
    signal.addEventListener("abort", onAbort);
    work.then(resolve, reject);
    signal.throwIfAborted();
  }).finally(() => signal.removeEventListener("abort", onAbort));
}
