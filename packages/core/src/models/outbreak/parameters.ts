import { z } from "zod";
import type { Bounds } from "../../problem/bounds.ts";
import { numberSchema, PROBABILITY } from "../../problem/bounds.ts";
import { type Grouping, type NodeList, parameter } from "../../problem/parameters.ts";
import type { ProblemSettings } from "../../problem/problem.ts";
import { RATE_PARAMETERS } from "../epidemic.ts";

/** A year is beyond any acute infection, and keeps the table of periods short. */
const MOST_DAYS = 365;
const days = (least: number) =>
  numberSchema({ expected: `a number of days from ${least} to ${MOST_DAYS}`, least, most: MOST_DAYS });

const ABOVE_ZERO: Bounds = { expected: "a number above 0", above: 0 };

/** All that R0 depends on. */
export const TRANSMISSION_PARAMETERS = {
  ...RATE_PARAMETERS,
  r0: parameter(numberSchema(ABOVE_ZERO), {
    description: "instead of beta, the basic reproduction number on this network, with nobody immune",
    valueName: "number",
    symbol: "R₀",
  }),
  rEffective: parameter(numberSchema(ABOVE_ZERO), {
    description: "instead of beta, the reproduction number among those who are not immune",
    valueName: "number",
    symbol: "effective R",
  }),
  hazard: parameter(numberSchema(ABOVE_ZERO), {
    description: "instead of beta, the rate of infection a day for each unit of weight: −ln(1 − beta)",
    valueName: "rate",
  }),
  infectiousDays: parameter(days(1), {
    description: "instead of mu, the mean number of days that a case is infectious",
    valueName: "days",
    symbol: "infectious days",
  }),
  infectiousSd: parameter(days(0), {
    description: "the standard deviation of those days (default: that of a fixed chance to recover each day)",
    valueName: "days",
    symbol: "±",
  }),
};

export const outbreakParameters = z.strictObject({
  ...TRANSMISSION_PARAMETERS,
  latentDays: parameter(days(0), {
    description: "days from infection until a case is infectious (default: 0)",
    valueName: "days",
    symbol: "latent days",
    isAboutTiming: true,
  }),
  firstCases: parameter(
    z.union([z.number(), z.string().min(1), z.array(z.union([z.string(), z.number()])).readonly()], {
      error: "must be a count, a percentage or a file",
    }),
    {
      description:
        "a number of random people (default: 1), each person's chance (0.1%), or a file that lists them",
      valueName: "cases",
      symbol: "first cases",
      loadsAs: "nodes",
    },
  ),
  smoothing: parameter(numberSchema({ ...PROBABILITY, expected: "a share from 0 to 1" }), {
    description:
      "the share of contacts that go to others than the recorded ones (default: chosen from the contacts' times, or else 0)",
    valueName: "share",
  }),
  group: parameter(z.string({ error: "must name a node column" }).trim().toLowerCase().min(1), {
    description: "plan so many doses for each group of this node column, given at random within it",
    valueName: "column",
    symbol: "by",
    loadsAs: "groups",
  }),
  harm: parameter(z.string({ error: "must be cases, deaths or a node column" }).trim().toLowerCase().min(1), {
    description: "what to minimise: cases (default), deaths, or the sum of a node column over the cases",
    valueName: "kind",
    symbol: "counting",
  }),
});

export type OutbreakSettings = Omit<z.infer<typeof outbreakParameters>, "firstCases" | "group"> & {
  readonly group?: Grouping;
  readonly firstCases?: number | string | NodeList;
};

/** A problem's settings have been checked against the parameters. */
export function outbreakSettings(settings: ProblemSettings): OutbreakSettings {
  return settings as OutbreakSettings;
}
