import { InputError } from "@gnna/core/input-error.ts";
import { message, quoted, quoteList, refusal } from "@gnna/core/wording.ts";
import { unzipSync } from "fflate";
import { checkLimit } from "../limits.ts";
import { stemOfFile, type Unpacked } from "./unpacked.ts";

const NOT_DATA = /\/$|(^|\/)(__MACOSX\/|\.|readme|licen[cs]e)|\.(html?|pdf|md)$/i;

/** A zip archive's one data file, or a sheet of a workbook. Among several, the one whose name matches `sheet`. */
export async function unzip(archive: Uint8Array, sheet?: RegExp): Promise<Unpacked> {
  const sizes = new Map<string, number>();
  extract(archive, (name, size) => {
    sizes.set(name, size);
    return false;
  });
  if (sizes.has("xl/workbook.xml")) {
    const isRead = (name: string) => /\.(xml|rels)$/.test(name);
    const parts = extract(archive, withinLimit("sheetBytes", isRead));
    return (await import("./workbook.ts")).readWorkbook(parts, sheet);
  }
  if (sizes.has("content.xml"))
    throw refusal`[unsupported-format] This is an OpenDocument file. Save it as .xlsx or CSV.`;
  if (sizes.has("Project_xml"))
    throw refusal`[unsupported-format] This is a Gephi project. Export its graph as GEXF.`;
  const all = [...sizes.keys()].filter((name) => !NOT_DATA.test(name));
  const preferred = all.filter((name) => sheet?.test(stemOfFile(name)));
  const names = preferred.length === 1 ? preferred : all;
  if (names.length !== 1) {
    const found = names.length === 0 ? "no data file" : `several files (${quoteList(names)})`;
    throw refusal`[ambiguous-archive] The zip archive holds ${{ found }}. Unpack it and name the file to read.`;
  }
  const [bytes] = Object.values(
    extract(
      archive,
      withinLimit("fileBytes", (name) => name === names[0]),
    ),
  );
  if (!bytes)
    throw refusal`[damaged-file] The zip archive's ${quoted({ text: names[0] })} is unreadable. Unpack it first.`;
  return {
    bytes,
    wrappings: ["zip"],
    notices:
      all.length > 1
        ? [
            message`[archive-files-ignored] Of the zip archive's files, ${quoted({ text: names[0] })} is read.`,
          ]
        : [],
    otherFiles: all.filter((name) => name !== names[0]),
  };
}

type Filter = (name: string, size: number) => boolean;

// fflate inflates into a buffer of the declared size, so an entry that understates its size gains nothing.
function withinLimit(limit: "sheetBytes" | "fileBytes", wanted: (name: string) => boolean): Filter {
  let total = 0;
  return (name, size) => {
    if (!wanted(name)) return false;
    total += size;
    checkLimit(limit, total);
    return true;
  };
}

function extract(archive: Uint8Array, filter: Filter): Record<string, Uint8Array> {
  let entries = 0;
  try {
    return unzipSync(archive, {
      filter: ({ name, originalSize }) => {
        if (++entries > archive.length) throw new Error("its index lists more files than it can hold");
        return filter(name, originalSize);
      },
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw refusal`[damaged-file] The zip or .xlsx file is damaged or cut short (${{ reason: (error as Error).message }}).`;
  }
}
