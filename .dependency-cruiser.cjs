/** Imports run down this list. */
const ROOMS = [
  "pipeline/doors",
  "pipeline/commands",
  "pipeline/phases",
  "pipeline/context",
  "workspace",
  "agents/reviewer",
  "agents/filler",
  "agents/illustrator",
  "agents/exporter",
  "agents/renderer",
  "agents/evidence",
  "agents/analyzer",
  "agents/models",
  "agents/ingestor",
  "formats",
  "support",
];

const within = (rooms) => `^(${rooms.join("|")})/`;

module.exports = {
  forbidden: [
    ...ROOMS.slice(1).map((room, above) => ({
      name: `upward-from-${room.replace("/", "-")}`,
      severity: "error",
      from: { path: within([room]) },
      to: { path: within([...ROOMS.slice(0, above + 1), "scripts", "test"]) },
    })),
    { name: "circle", severity: "error", from: {}, to: { circular: true } },
    { name: "outside-the-rooms", severity: "error", from: { pathNot: within(ROOMS) }, to: {} },
    // An import that is not resolved would escape the rules above.
    { name: "unresolved", severity: "error", from: {}, to: { couldNotResolve: true, path: "^\\." } },
  ],
  // TypeScript 7 has no compiler API for it to parse with. swc reads no JSX here; all of that is in the top room.
  options: { parser: "swc", exclude: "node_modules|\\.tsx$" },
};
