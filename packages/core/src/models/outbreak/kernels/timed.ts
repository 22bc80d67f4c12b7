// Random outbreaks whose events happen in order.
export { laneHarms } from "./lib/plans";
export { caseCount, runUntil, startOutbreak, sumHarms } from "./lib/timed/outbreak";
