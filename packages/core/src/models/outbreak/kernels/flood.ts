// The harm of random outbreaks under many plans at once.

export { sumHarms } from "./lib/flood";
// With a second caller, the drawing of links stays out of the loop that follows them.
export { linksOf } from "./lib/links";
export { laneHarms } from "./lib/plans";
