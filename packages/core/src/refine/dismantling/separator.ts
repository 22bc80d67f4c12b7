import type { Remainder } from "../../models/remainder.ts";
import type { Plan } from "../../problem/plan.ts";
import type { Dice } from "./dice.ts";
import { OUT, Parts } from "./parts.ts";
import { SearchForest } from "./search-forest.ts";
import { type Climate, penalty, type SearchState } from "./search-state.ts";

export class Separator implements SearchState {
  count = 0;
  steps = 0;
  private readonly removed: Int32Array;
  private readonly parts: Parts;
  private readonly forest: SearchForest;
  private readonly rest: Uint8Array;
  private readonly contacts: Int32Array;
  private readonly touched: Int32Array;
  private readonly queue: Int32Array;
  private readonly below: Int32Array;
  private readonly hanging: Int32Array;
  private readonly restricted: boolean;

  constructor(
    private readonly graph: Remainder,
    private readonly allowed: Uint8Array,
    plan: Plan,
    private readonly dice: Dice,
  ) {
    const { nodeCount, susceptibility } = graph;
    const perNode = () => new Int32Array(nodeCount + 1);
    this.removed = perNode();
    this.contacts = perNode();
    this.touched = perNode();
    this.queue = perNode();
    this.below = perNode();
    this.hanging = perNode();
    this.rest = new Uint8Array(nodeCount);
    this.parts = new Parts(nodeCount);
    this.forest = new SearchForest(graph);
    this.restricted = allowed.includes(0);
    for (let node = 0; node < nodeCount; node++)
      if (susceptibility[node] === 0) this.parts.partOf[node] = OUT;
    for (const node of plan) this.parts.partOf[node] = OUT;
    this.removed.set(plan);
    this.count = plan.length;
  }

  plan(): Plan {
    return this.removed.slice(0, this.count).sort();
  }

  survey(): number {
    this.steps += 4 * this.graph.nodeCount + this.graph.neighbors.length;
    return this.forest.grow(this.parts.partOf);
  }

  move(climate: Climate): void {
    const { starts, componentCount } = this.forest;
    this.parts.clear();
    for (let at = 0; at < componentCount; at++) this.thin(starts[at], starts[at + 1], climate);
    const stop = this.steps + (4 * this.graph.nodeCount + this.graph.neighbors.length);
    const { removed, rest, dice } = this;
    while (this.steps < stop && this.count > 0) {
      const at = dice.below(this.count);
      const node = removed[at];
      this.steps += 1;
      if (rest[node] > 0) rest[node]--;
      else if (this.tryReturn(node, climate)) removed[at] = removed[--this.count];
    }
  }

  private thin(start: number, end: number, climate: Climate): void {
    const { forest, below, hanging, parts, dice, allowed } = this;
    const { nodeAt, parentAt } = forest;
    const { partOf } = parts;
    let size = end - start;
    for (let at = start; at < end; at++) below[at] = hanging[at] = 1;
    const temperature = climate.temperature;
    for (let at = end - 1; at >= start; at--) {
      const node = nodeAt[at];
      const lost = hanging[at];
      const rise = 1 + penalty(climate, size - lost) + penalty(climate, lost - 1) - penalty(climate, size);
      if (rise < temperature * dice.exponential() && allowed[node]) {
        partOf[node] = OUT;
        this.removed[this.count++] = node;
        size -= lost;
        below[at] -= lost;
      }
      below[parentAt[at]] += below[at];
      if (forest.hangs(at)) hanging[parentAt[at]] += below[at];
    }
    const partAt = below;
    for (let at = start; at < end; at++) {
      const parent = parentAt[at];
      const apart = at === start || (forest.hangs(at) && partOf[nodeAt[parent]] === OUT);
      const out = partOf[nodeAt[at]] === OUT;
      partAt[at] = apart ? at : partAt[parent];
      if (apart) hanging[at] = OUT;
      if (out) continue;
      if (hanging[partAt[at]] === OUT) hanging[partAt[at]] = parts.open();
      parts.enter(nodeAt[at], hanging[partAt[at]]);
    }
  }

  private tryReturn(node: number, climate: Climate): boolean {
    const { contacts, touched, dice, parts } = this;
    const { offsets, neighbors } = this.graph;
    const { partOf, sizes } = parts;
    const first = offsets[node];
    const last = offsets[node + 1];
    let partCount = 0;
    let links = 0;
    for (let slot = first; slot < last; slot++) {
      const part = partOf[neighbors[slot]];
      if (part === OUT) continue;
      links++;
      if (contacts[part]++ === 0) touched[partCount++] = part;
    }
    this.steps += 8 + last - first + 2 * partCount;
    let size = 1;
    let rise = -1;
    let host = OUT;
    if (this.restricted) {
      for (let slot = first; slot < last; slot++) {
        const part = partOf[neighbors[slot]];
        if (part === OUT || this.allowed[neighbors[slot]] || contacts[part] === 0) continue;
        contacts[part] = 0;
        size += sizes[part];
        rise -= penalty(climate, sizes[part]);
        if (host === OUT || sizes[part] > sizes[host]) host = part;
      }
    }
    let at = 0;
    for (let link = dice.below(links); at < partCount - 1; at++) {
      link -= contacts[touched[at]];
      if (link < 0) break;
    }
    for (let left = partCount; left > 0; left--) {
      const part = touched[at];
      at = at + 1 === partCount ? 0 : at + 1;
      const evicted = contacts[part];
      if (evicted === 0) continue;
      const evicting = evicted + penalty(climate, sizes[part] - evicted);
      const joining = penalty(climate, size + sizes[part]) - penalty(climate, size);
      rise -= penalty(climate, sizes[part]);
      if (joining > evicting) rise += evicting;
      else {
        contacts[part] = 0;
        size += sizes[part];
        if (host === OUT || sizes[part] > sizes[host]) host = part;
      }
    }
    rise += penalty(climate, size);
    const accepted = rise < climate.temperature * dice.exponential();
    if (accepted) {
      if (host === OUT) host = parts.open();
      parts.enter(node, host);
      for (let slot = first; slot < last; slot++) {
        const other = neighbors[slot];
        const part = partOf[other];
        if (part === OUT || part === host) continue;
        if (contacts[part] === 0) this.absorb(other, host);
        else {
          parts.leave(other);
          this.removed[this.count++] = other;
        }
      }
      this.steps += last - first;
    } else this.rest[node] = Math.min(20, Math.max(0, (rise - 1) * 2));
    for (let at = 0; at < partCount; at++) contacts[touched[at]] = 0;
    return accepted;
  }

  private absorb(first: number, host: number): void {
    const { queue, parts } = this;
    const { offsets, neighbors } = this.graph;
    const { partOf } = parts;
    const part = partOf[first];
    parts.leave(first);
    parts.enter(first, host);
    queue[0] = first;
    for (let waiting = 1; waiting > 0; ) {
      const node = queue[--waiting];
      this.steps += 2 + offsets[node + 1] - offsets[node];
      for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
        const other = neighbors[slot];
        if (partOf[other] !== part) continue;
        parts.leave(other);
        parts.enter(other, host);
        queue[waiting++] = other;
      }
    }
  }
}
