// Both mean fields as one fixed point. A node's hazard is the sum of its neighbours' signals, and decides
// its own harm (its part of the objective) and its own signal.
//
//   SIS    c = factor · (1 − exp(−hazard))    harm = c / (c + mu)       signal = −log(1 − beta · harm)
//   SIRD   r = 1 − (1 − factor · seed) · exp(−factor · hazard)
//                                             harm = ifr · r            signal = r · beta / mu
//
// The SIS equations are the model's own. The SIRD ones are its final-size relation, a close approximation.

export let isSis = false;
/** SIRD: the chance of starting infected. SIS: a hazard from outside, as a share of mu. */
export let seeding: f64 = 0;
/** SIRD: a death counts as ownShare · ifr + sharedIfr, which lets a search see all lives alike for a while. */
export let ownShare: f64 = 1;
export let sharedIfr: f64 = 0;
/** Four float64 for each node: the factor on its chances of infection, then beta, mu and ifr. */
export let rates: usize = 0;

/** The results of `respond`. Slopes are derivatives by the hazard. */
export let harm: State<f64> = 0;
export let signal: State<f64> = 0;
export let harmSlope: State<f64> = 0;
export let signalSlope: State<f64> = 0;

/** About how many infectious periods a fierce outbreak lasts. */
const OUTBREAK_LENGTH: f64 = 5;

function ratesOf(node: i32): usize {
  return rates + ((<usize>node) << 5);
}

export function factorOf(node: i32): f64 {
  return load<f64>(ratesOf(node));
}

export function setFactor(node: i32, factor: f64): void {
  store<f64>(ratesOf(node), factor);
}

export function respond(node: i32, factor: f64, hazard: f64): void {
  const beta = load<f64>(ratesOf(node), 8);
  const mu = load<f64>(ratesOf(node), 16);
  // Running sums can end a rounding error below zero.
  const total = hazard > 0 ? hazard : 0;
  if (isSis) {
    const spared = Math.exp(-total - seeding * mu);
    const chance = factor * (1 - spared);
    const perTurn = 1 / (chance + mu);
    harm = chance * perTurn;
    harmSlope = factor * spared * mu * perTurn * perTurn;
    const harmless = 1 - beta * harm + f64.MIN_NORMAL_VALUE;
    signal = -Math.log(harmless);
    signalSlope = (beta * harmSlope) / harmless;
  } else {
    // A dose scales each step's chance, which cannot pass 1, so it wards off more than its share of a high hazard.
    const damping = 1 / (1 + ((1 - factor) * total * mu) / (2 * OUTBREAK_LENGTH));
    const spared = (1 - factor * seeding) * Math.exp(-factor * total * damping);
    const slope = factor * damping * damping * spared;
    const ifr = ownShare * load<f64>(ratesOf(node), 24) + sharedIfr;
    const reach = beta / mu;
    harm = ifr * (1 - spared);
    harmSlope = ifr * slope;
    signal = reach * (1 - spared);
    signalSlope = reach * slope;
  }
}
