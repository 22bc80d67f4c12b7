// Up to 32 plans, one in each bit (lane) of a mask, and the harm under each.

/** For each item, the lanes whose plan holds it. */
export let masks: usize = 0;
/** An i32 for each node. Whole numbers add up exactly, so that no lane's sum depends on the other lanes. */
export let wholeHarms: usize = 0;
/** An f64 for each lane: the result. */
export const laneHarms = memory.data(8 * 32, 16);
