import { type Box, box, grid, type Layout, type Look, type Node, text } from "./layout.js";

const GREEN = "1E5945";
const GUIDE: Look = { color: "767676", italic: true, size: 9.5 };
const TITLE = "Neighborhood Grant Application";

const label = (name: string, shape: Omit<Box, "nodes"> = {}): Box =>
  box(name, { bold: true }, { fill: "E6F0EB", ...shape });
const prompt = (content: string, shape: Omit<Box, "nodes"> = {}): Box => box(content, GUIDE, shape);
const heading = (name: string): Node =>
  text(name, { size: 13, bold: true, color: GREEN, before: 12, after: 4, keep: true });

function question(name: string, guide: string): Node[] {
  return [
    heading(name),
    text(guide, { ...GUIDE, after: 3, keep: true }),
    text("[Type your answer here]", { size: 10.5, after: 4 }),
    text("", { size: 10.5 }),
  ];
}

const nodes: Node[] = [
  text("ALDERMERE COMMUNITY FUND", { size: 10, bold: true, color: GREEN }),
  text(TITLE, { size: 22, bold: true, color: GREEN, after: 2 }),
  text("This fund and its form are invented, as an example for Dokkit.", { size: 9, after: 4 }),
  text("Delete the gray instructions before you submit. Your application must not exceed 3 pages.", GUIDE),
  heading("1. About your organization"),
  grid(
    [2.3, 3, 1.7, 3],
    [
      [label("Organization name"), prompt("[Legal name]", { across: 3 })],
      [label("Mailing address"), box("", {}, { across: 3 })],
      [label("Year founded"), prompt("YYYY"), label("Website"), box("")],
      [
        label("Type of organization"),
        box("☐ Registered nonprofit     ☐ School     ☐ Informal group", {}, { across: 3 }),
      ],
      [label("Contact person"), prompt("[Full name]"), label("Job title"), box("")],
      [label("Email"), box(""), label("Phone"), prompt("(XXX) XXX-XXXX")],
    ],
  ),
  heading("2. Your project"),
  grid(
    [2.3, 3, 1.7, 3],
    [
      [label("Project title"), prompt("<Insert title>", { across: 3 })],
      [label("Start date"), prompt("MM/DD/YYYY"), label("End date"), prompt("MM/DD/YYYY")],
      [label("Amount requested"), box("$"), label("Priority area"), prompt("{Youth, Environment, or Health}")],
    ],
  ),
  ...question("3. Community need", "Describe the problem and how you know about it. No more than 200 words."),
  ...question("4. Project activities", "Explain what you will do, who will do it and where. No more than 250 words."),
  ...question("5. Measuring results", "Tell us what will change and how you will measure it. No more than 150 words."),
  heading("6. Budget"),
  text("List only what this grant will pay for. Add rows as needed.", { ...GUIDE, after: 3, keep: true }),
  grid(
    [3, 5, 2],
    [
      [label("Item"), label("How it is calculated"), label("Cost ($)")],
      [prompt("e.g. Hall rental"), prompt("10 evenings at $40"), box("400", { ...GUIDE, align: "right" })],
      [box(""), box(""), box("", { align: "right" })],
      [box(""), box(""), box("", { align: "right" })],
      [label("Total", { across: 2 }), box("", { align: "right", bold: true })],
    ],
  ),
  heading("7. Declaration"),
  text("☐ I confirm that this application is true, and I agree to the terms of the fund.", {
    size: 10.5,
    after: 12,
    keep: true,
  }),
  text("Signature: ______________________________          Date: ________________", {
    size: 10.5,
    after: 12,
    keep: true,
  }),
  grid(
    [2, 2, 2, 2],
    [[label("For office use only", { across: 4 })], [label("Date received"), box(""), label("Reference no."), box("")]],
  ),
];

export const grantApplication: Layout = { title: TITLE, language: "en-US", font: "Arial", nodes };
