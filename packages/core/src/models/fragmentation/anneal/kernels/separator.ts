// Annealing moves for a node plan. The plan is a vertex separator: every kept node has a part, and no link
// joins two parts. A round first removes nodes, and then tries to return random removed ones to the network.
import { connectedPairs, growForest } from "./lib/depth-first-forest";
import { pairsInParts, recount } from "./lib/plan";
import { noteRecord } from "./lib/record";
import { removeNodes } from "./lib/removal-move";
import { returnNodes } from "./lib/return-move";

export { connectedPairs } from "./lib/depth-first-forest";
export { setParameters } from "./lib/energy";
export { spent } from "./lib/plan";
export { recordCount, watchFor } from "./lib/record";

/** Returns the size of the largest component. */
export function findComponents(): i32 {
  recount();
  const largest = growForest();
  noteRecord(connectedPairs);
  return largest;
}

/** One round. Call `findComponents` first. */
export function move(returnWork: i32): void {
  removeNodes();
  noteRecord(<f64>pairsInParts);
  returnNodes(returnWork);
}
