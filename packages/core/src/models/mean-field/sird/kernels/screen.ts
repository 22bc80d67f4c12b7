// Two lower bounds on the deaths of the SIRD mean field, on one copy of the network.

export {
  edgeOfSlot,
  masks,
  neighbors,
  nodeCount,
  offsets,
} from "../../../../walk/kernels/lib/planned-network";
export { beta, dosedFactor, mu, plainFactor } from "../../kernels/lib/rates";
export * from "./lib/days";
export * from "./lib/final-size";
export * from "./lib/four-plans";
export { sent } from "./lib/gather";
