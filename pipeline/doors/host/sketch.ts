interface Node {
  type?: string;
  enum?: string[];
  items?: Node;
  properties?: Record<string, Node>;
  required?: string[];
  anyOf?: Node[];
  minItems?: number;
  maxItems?: number;
  description?: string;
}

function shapeOf(node: Node, said: Set<string>): string {
  if (node.anyOf) return `one of${node.anyOf.map((one) => `\n  ${sketchOf(one, said)}`).join("")}\n`;
  if (node.enum) return node.enum.map((value) => JSON.stringify(value)).join("|");
  if (node.items) return `[${sketchOf(node.items, said)}]${node.maxItems ? `(${node.minItems}-${node.maxItems})` : ""}`;
  if (!node.properties) return node.type ?? "";
  const members = Object.entries(node.properties).map(
    ([name, one]) => `${name}${node.required?.includes(name) ? "" : "?"}: ${sketchOf(one, said)}`,
  );
  return `{${members.join(", ")}}`;
}

function sketchOf(node: Node, said: Set<string>): string {
  const shape = shapeOf(node, said);
  if (!node.description || said.has(node.description)) return shape;
  said.add(node.description);
  return `${shape} /* ${node.description} */`;
}

/** A JSON Schema as a type, which is a quarter as long to read. `?` marks what may be left out. */
export function sketch(schema: object): string {
  return sketchOf(schema, new Set());
}
