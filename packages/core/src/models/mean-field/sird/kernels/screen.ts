// Two lower bounds on the deaths of the SIRD mean field, on one copy of the network.

export * from "./lib/days";
export * from "./lib/final-size";
export * from "./lib/four-plans";
