// Takes a file out of its gzip or zip wrapping, and names the binary formats that gnna does not read.

import { type Message, refusal } from "@gnna/core/wording.ts";
import { gunzip } from "#platform";
import { LIMITS, overLimit } from "../limits.ts";
import { hexStart } from "./byte-arrays.ts";
import type { Unpacked } from "./unpacked.ts";

const MOST_WRAPPINGS = 3;
const UNPACK = "Unpack it first, or pipe it in: gnna reads plain, gzipped and zipped files.";
const EXPORT = "Save the network as CSV or GraphML from the program that made it.";

// Patterns for a file's first bytes, written in hexadecimal.
const OTHER_BINARIES: readonly [RegExp, string, string][] = [
  [/^425a683.314159/, "a bzip2 archive", UNPACK],
  [/^fd377a585a00/, "an xz archive", UNPACK],
  [/^28b52ffd/, "a Zstandard archive", UNPACK],
  [/^377abcaf271c/, "a 7-Zip archive", UNPACK],
  [/^526172211a07/, "a RAR archive", UNPACK],
  [/^.{514}7573746172(00|202000)/, "a tar archive", UNPACK],
  [/^d0cf11e0a1b11ae1/, "an old .xls or a password-protected workbook", "Save it as .xlsx or CSV."],
  [/^255044462d/, "a PDF document", EXPORT],
  [/^5041523115/, "a Parquet file", EXPORT],
  [/^934e554d5059/, "a NumPy array", EXPORT],
  [/^800[2-5]/, "a Python pickle", EXPORT],
  [/^(524458..0a|580a0000)/, "an R data file", EXPORT],
  [/^4d41544c414220.2e/, "a MATLAB file", EXPORT],
  [/^89484446/, "an HDF5 file", EXPORT],
  [/^e29bbe206774/, "a graph-tool file", EXPORT],
];

export async function unpack(file: Uint8Array, sheet?: RegExp): Promise<Unpacked> {
  let bytes = file;
  const wrappings: string[] = [];
  const notices: Message[] = [];
  let otherFiles: Unpacked["otherFiles"];
  while (wrappings.length < MOST_WRAPPINGS) {
    const start = hexStart(bytes, 4);
    if (start.startsWith("1f8b")) {
      bytes = gunzipped(bytes);
      wrappings.push("gzip");
    } else if (start === "504b0304") {
      const entry = await (await import("./zip.ts")).unzip(bytes, sheet);
      ({ bytes, otherFiles } = entry);
      wrappings.push(...entry.wrappings);
      notices.push(...entry.notices);
    } else break;
  }
  const head = hexStart(bytes, 270);
  const other = OTHER_BINARIES.find(([pattern]) => pattern.test(head));
  if (other) throw refusal`[unsupported-format] This is ${other[1]}. ${other[2]}`;
  return { bytes, wrappings, notices, otherFiles };
}

function gunzipped(packed: Uint8Array): Uint8Array {
  try {
    const bytes = gunzip(packed, LIMITS.fileBytes.most);
    if (bytes) return bytes;
  } catch (error) {
    throw refusal`[damaged-file] The gzip data is damaged or cut short
      (${{ reason: (error as Error).message }}). Fetch the file again.`;
  }
  throw overLimit("fileBytes");
}
