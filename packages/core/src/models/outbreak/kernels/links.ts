// The links of one random outbreak at a time, for a host that follows them itself.
export { endOfLinks, linksOf, startSample } from "./lib/links";
