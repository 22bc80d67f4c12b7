// GraphML: <key> elements declare the attributes that <data> elements give to nodes and edges.

import { countNotice } from "@gnna/core/wording.ts";
import type { Text } from "../bytes/open-text.ts";
import { Collector } from "../nodes/collector.ts";
import type { ReadRequest } from "../read-options.ts";
import type { Parsed } from "./network-reader.ts";
import { emptyIdNotice, requiredAttribute, walkXml, type XmlElement } from "./xml.ts";

export function readGraphml(text: Text, options: ReadRequest): Parsed {
  const network = new Collector(options);
  const keyNames = new Map<string, string>();
  const nodeOf = (element: XmlElement) => network.nodes.nodeOf(requiredAttribute(element, "id"));
  const nameOf = ({ attributes }: XmlElement) => attributes["attr.name"] ?? attributes.id ?? "";
  const edgeDefaults = new Map<string, string>();
  let edgeData = new Map<string, string>();
  let graphs = 0;
  let hyperedges = 0;

  walkXml(text, "graphml", {
    open(element) {
      const { name, attributes, parent } = element;
      if (name === "key") keyNames.set(attributes.id ?? "", nameOf(element));
      if (name === "graph" && parent?.name === "graphml") graphs++;
      if (graphs > 1 || parent?.name !== "graph") return;
      if (name === "node") network.declareNode(requiredAttribute(element, "id"), element.line);
      if (name === "hyperedge") hyperedges++;
      if (name !== "edge") return;
      edgeData = new Map(edgeDefaults);
      // Some programs write the weight into the tag.
      if (attributes.weight !== undefined) edgeData.set("weight", attributes.weight);
      const { directed = String(parent.attributes.edgedefault === "directed") } = attributes;
      if (directed === "true") network.directed++;
    },
    close(element) {
      const {
        name,
        attributes: { key = "" },
        parent,
        text,
      } = element;
      if (graphs > 1 || !parent) return;
      if (name === "edge" && parent.name === "graph") {
        network.addEdgeByIds(requiredAttribute(element, "source"), requiredAttribute(element, "target"));
        network.attributes.add(edgeData, element.line);
      }
      if (text === "") return;
      if (name === "default" && parent.name === "key" && /^(edge|all)$/.test(parent.attributes.for ?? "all"))
        edgeDefaults.set(nameOf(parent), text.trim());
      if (
        name === "default" &&
        parent.name === "key" &&
        /^(node|all)$/.test(parent.attributes.for ?? "all")
      ) {
        network.columns.setDefault(nameOf(parent), text.trim());
      }
      // yEd keeps a node's label deep inside its drawing.
      const drawn = name === "nodelabel" ? parent.parent?.parent : undefined;
      if (drawn?.name === "node") network.columns.set("label", nodeOf(drawn), text.trim());
      if (name !== "data") return;
      const column = keyNames.get(key) ?? key;
      if (parent.name === "node") network.columns.set(column, nodeOf(parent), text.trim());
      if (parent.name === "edge") edgeData.set(column, text.trim());
    },
  });
  network.notices.push(
    ...countNotice("further-networks-ignored", "Further graphs in the file ignored", graphs - 1),
    ...countNotice("hyperedges-ignored", "Hyperedges ignored", hyperedges),
  );
  network.notices.push(...emptyIdNotice(network.nodes.ids));
  // igraph numbers its nodes n0, n1, … and keeps the user's ids in an attribute.
  const isNumbered = network.nodes.ids.every((id, node) => id === `n${node}`);
  return { draft: network.draft(isNumbered ? ["name"] : []) };
}
