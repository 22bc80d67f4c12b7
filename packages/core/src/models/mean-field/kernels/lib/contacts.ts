// The network and rates that a simulation runs on. The state of a node is one 16-byte vector.

export let nodeCount: i32 = 0;
export let offsets: usize = 0;
/** For each slot, 16 × the neighbour: the place of its state. Cut links lead to a spare last node. */
export let contacts: usize = 0;
/** One f64 a node. A node of susceptibility 0 is out of the network. */
export let beta: usize = 0;
export let mu: usize = 0;
export let susceptibility: usize = 0;
