// The 0-1 knapsack problem with weights and values of either sign, solved on a core (Balas and Zemel 1980):
// items far from where the greedy choice stops are left as it has them, and the rest are tried in full.

export interface Option {
  readonly weight: number;
  readonly value: number;
}

/** Items on each side of the greedy stop, and the most partial choices kept. Both bound the time alone. */
const HALF_CORE = 12;
const MOST_CHOICES = 2000;

/** Whether to take each option, for a high total value within the capacity. Undefined if nothing fits. */
export function knapsack(options: readonly Option[], capacity: number): boolean[] | undefined {
  // Start from the lightest choice. Every change from there adds weight, and only those that add value matter.
  const taken = options.map(({ weight, value }) => weight < 0 || (weight === 0 && value > 0));
  let room = options.reduce((left, { weight }, at) => (taken[at] ? left - weight : left), capacity);
  if (room < 0) return undefined;
  const changes = options
    .flatMap(({ weight, value }, at) =>
      weight * value > 0 ? [{ at, weight: Math.abs(weight), value: Math.abs(value) }] : [],
    )
    .sort((a, b) => b.value / b.weight - a.value / a.weight || a.at - b.at);

  let stop = 0;
  for (let left = room; stop < changes.length && changes[stop].weight <= left; stop++)
    left -= changes[stop].weight;
  const first = Math.max(0, stop - HALF_CORE);
  for (const { at, weight } of changes.slice(0, first)) {
    taken[at] = !taken[at];
    room -= weight;
  }

  // Keep the choices that no lighter one beats (Nemhauser and Ullmann 1969), each with a bit for each change.
  const core = changes.slice(first, stop + HALF_CORE);
  let choices = [{ weight: 0, value: 0, bits: 0 }];
  core.forEach((change, bit) => {
    const extended = choices
      .filter(({ weight }) => weight + change.weight <= room)
      .map((old) => ({
        weight: old.weight + change.weight,
        value: old.value + change.value,
        bits: old.bits | (1 << bit),
      }));
    const sorted = [...choices, ...extended].sort((a, b) => a.weight - b.weight || b.value - a.value);
    choices = [];
    for (const choice of sorted) if (choice.value > (choices.at(-1)?.value ?? -1)) choices.push(choice);
    choices = choices.slice(-MOST_CHOICES);
  });
  const { bits } = choices[choices.length - 1];
  for (const [bit, { at }] of core.entries()) if ((bits >> bit) & 1) taken[at] = !taken[at];
  return taken;
}
