// The harm of 128 random outbreaks at once.
export { fillTables } from "./lib/chance-tables";
export { laneHarms } from "./lib/plans";
export { sumHarms } from "./lib/run-flood";
