// Who takes what. Coordinators decide alone, from each other's announcements: the one that should take a free
// study or shard does so at once, and the others hold back for a while, in case it does not.
import { HEARTBEAT_MS } from "@gnna/protocol/timing.ts";

const COURTESY_MS = 3 * HEARTBEAT_MS;
const SHORT_COURTESY_MS = HEARTBEAT_MS / 4;

/** A study's open shards, and those of them that this coordinator holds. */
interface ShardCount {
  readonly open: number;
  readonly mine: number;
}

/** `mine` and `rivals` count the studies that each coordinator owns. */
export function delayForStudy(mine: number, rivals: readonly number[]): number {
  return rivals.every((studies) => studies >= mine) ? 0 : COURTESY_MS;
}

/** Each coordinator takes an equal part of a study's open shards. The odd ones go to those with fewest in all. */
export function delayForShard(study: ShardCount, mineInAll: number, rivals: readonly number[]): number {
  const part = study.open / (rivals.length + 1);
  if (study.mine < Math.floor(part)) return 0;
  if (study.mine >= Math.ceil(part)) return COURTESY_MS;
  return rivals.every((shards) => shards >= mineInAll) ? 0 : SHORT_COURTESY_MS;
}

/** How many of a study's shards to give up for a coordinator that has joined. */
export function surplusOf(study: ShardCount, coordinators: number): number {
  return Math.max(0, study.mine - Math.ceil(study.open / coordinators));
}
