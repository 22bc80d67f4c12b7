// GEXF, Gephi's format: <attribute> elements declare the columns that <attvalue> elements fill.

import { countNotice } from "@gnna/core/wording.ts";
import type { Text } from "../bytes/open-text.ts";
import { Collector } from "../nodes/collector.ts";
import type { ReadRequest } from "../read-options.ts";
import type { Parsed } from "./network-reader.ts";
import { emptyIdNotice, requiredAttribute, walkXml, type XmlElement } from "./xml.ts";

const TIME_ATTRIBUTES = ["start", "end", "timestamp", "timestamps", "intervals"];

export function readGexf(text: Text, options: ReadRequest): Parsed {
  const network = new Collector(options);
  const titles = new Map<string, string>();
  const titleOf = ({ attributes }: XmlElement) => attributes.title ?? attributes.id ?? "";
  const isNodeAttribute = (element?: XmlElement) =>
    element?.name === "attribute" && element.parent?.attributes.class !== "edge";
  const edgeTitles = new Map<string, string>();
  const edgeDefaults = new Map<string, string>();
  let edgeValues = new Map<string, string>();
  network.attributes.weighsOneByDefault = true;
  let defaultType: string | undefined;
  let timed = 0;

  walkXml(text, "gexf", {
    open(element) {
      const { name, attributes, parent } = element;
      if (name === "spell" || (name !== "graph" && TIME_ATTRIBUTES.some((key) => key in attributes))) timed++;
      if (name === "graph") defaultType = attributes.defaultedgetype;
      else if (isNodeAttribute(element)) titles.set(attributes.id ?? "", titleOf(element));
      else if (name === "attribute") edgeTitles.set(attributes.id ?? "", titleOf(element));
      else if (name === "node") {
        const node = network.declareNode(requiredAttribute(element, "id"), element.line);
        if (attributes.label && attributes.label !== attributes.id)
          network.columns.set("label", node, attributes.label);
      } else if (name === "edge") {
        network.addEdgeByIds(requiredAttribute(element, "source"), requiredAttribute(element, "target"));
        if ((attributes.type ?? defaultType) === "directed") network.directed++;
        edgeValues = new Map();
      } else if (name === "attvalue" && parent?.parent?.name === "edge") {
        const key = attributes.for ?? attributes.id ?? "";
        const title = edgeTitles.get(key) ?? key;
        // A value that changes over time is no one number, and is refused if it is asked for.
        const earlier = edgeValues.has(title) ? `${edgeValues.get(title)?.slice(0, 100)}, then ` : "";
        edgeValues.set(title, earlier + (attributes.value ?? ""));
      } else if (name === "attvalue" && parent?.parent?.name === "node") {
        // GEXF 1.0 says `id` where later versions say `for`.
        const key = attributes.for ?? attributes.id ?? "";
        const node = network.nodes.nodeOf(requiredAttribute(parent.parent, "id"));
        network.columns.set(titles.get(key) ?? key, node, attributes.value?.trim() ?? "");
      }
    },
    close({ name, attributes, parent, text, line }) {
      if (name === "edge") {
        const own = Object.entries(attributes).filter(
          ([key]) => key === "weight" || TIME_ATTRIBUTES.includes(key),
        );
        network.attributes.add(new Map([...edgeDefaults, ...own, ...edgeValues]), line);
      }
      if (name !== "default" || parent?.name !== "attribute") return;
      if (isNodeAttribute(parent)) network.columns.setDefault(titleOf(parent), text.trim());
      else edgeDefaults.set(titleOf(parent), text.trim());
    },
  });
  network.notices.push(
    ...countNotice(
      "times-ignored",
      "Time spans ignored",
      options.timeColumn === undefined ? timed : 0,
      "all edges are kept, and each attribute's last value",
    ),
  );
  network.notices.push(...emptyIdNotice(network.nodes.ids));
  return { draft: network.draft() };
}
