// The harm of 128 random outbreaks at once.
export { fillTables } from "./lib/chance-tables";
export { sumHarms } from "./lib/packed-flood";
export { laneHarms } from "./lib/plans";
