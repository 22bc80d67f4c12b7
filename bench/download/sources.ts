import { posix } from "node:path";
import type { Dataset } from "./fetch-datasets.ts";

type Source = Dataset["sources"][number];

/** A download keeps its published name. */
export function source(url: string, folder = "data/published"): Source {
  return { url, file: `${folder}/${posix.basename(url)}` };
}

export function onGitHub(repository: string, commit: string, path: string, folder?: string): Source {
  return source(`https://raw.githubusercontent.com/${repository}/${commit}/${path}`, folder);
}
