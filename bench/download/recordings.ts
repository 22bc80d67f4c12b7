// SocioPatterns recordings. A published row is `time a b`: twenty seconds face to face.
import { gunzipSync } from "node:zlib";
import { unzipSync } from "fflate";
import { lowerFirst, numberRows, renumbered, writeEdgeList } from "./edges.ts";
import type { Dataset } from "./fetch-datasets.ts";
import { source } from "./sources.ts";

const DAY = 86_400;

/** The whole as a weighted network, the rows before `lateFrom`, and the rest as a weighted network. */
export function splitRecording(text: string, lateFrom: number): string[] {
  const rows = numberRows(text);
  const pairs = renumbered(rows.map(([, a, b]) => [a, b])).map(lowerFirst);
  const early = rows.flatMap(([time], at) => (time < lateFrom ? [`${time},${pairs[at].join(",")}\n`] : []));
  const late = pairs.filter((_, at) => rows[at][0] >= lateFrom);
  return [
    writeEdgeList(pairs, { weighted: true }),
    `time,source,target\n${early.join("")}`,
    writeEdgeList(late, { weighted: true }),
  ];
}

export function unpackRecording(published: string, bytes: Buffer): string {
  return (
    published.endsWith(".zip") ? Buffer.from(Object.values(unzipSync(bytes))[0]) : gunzipSync(bytes)
  ).toString();
}

function recording(name: string, published: string, lateFrom: number, credit: string): Dataset {
  return {
    name,
    credit: `SocioPatterns (${credit})`,
    sources: [source(`https://www.sociopatterns.org/assets/data/${published}`, "data/contacts/published")],
    files: ["txt", "early.csv.gz", "late.txt"].map((ending) => `data/contacts/${name}.${ending}`),
    prepare: (bytes) => splitRecording(unpackRecording(published, bytes), lateFrom),
  };
}

export const RECORDINGS: Dataset[] = [
  recording("office2013", "workplace_InVS_tij.dat.zip", 7 * DAY, "Génois et al. 2015, CC0"),
  recording("office2015", "workplace_InVS15_tij.dat.gz", 7 * DAY, "Génois and Barrat 2018, CC0"),
  recording("conference", "SFHH_tij.dat.gz", DAY, "Génois and Barrat 2018, CC0"),
  recording(
    "hospital",
    "hospital_lyon_contacts.dat.gz",
    165_740,
    "Vanhems et al. 2013, CC BY-NC-SA: no commercial use",
  ),
];
