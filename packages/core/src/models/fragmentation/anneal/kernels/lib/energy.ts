// The energy that ../../annealing-state.ts defines, with the parameters of the present round.

export let temperature: State<f64> = 0;
let cap: f64 = 0;
let stiffness: f64 = 0;
/** 1 if the penalty counts pairs, and otherwise 0. */
export let countsPairs: State<f64> = 0;
export let spring: State<f64> = 0;
let budget: f64 = 0;

export function setParameters(
  newTemperature: f64,
  newCap: f64,
  newStiffness: f64,
  newCountsPairs: f64,
  newSpring: f64,
  newBudget: f64,
): void {
  temperature = newTemperature;
  cap = newCap;
  stiffness = newStiffness;
  countsPairs = newCountsPairs;
  spring = newSpring;
  budget = newBudget;
}

export function penalty(size: i32): f64 {
  const excess = <f64>size - cap;
  return excess > 0 ? stiffness * excess * (excess + countsPairs) : 0;
}

/** As `tension` in annealing-state.ts. */
export function tension(spent: f64): f64 {
  return spring > 0 ? max(0.5, min(2, 1 + spring * (spent - budget))) : 1;
}
