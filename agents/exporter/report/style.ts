import { Html } from "./html.js";

export const STYLE: Html = new Html([
  `
:root { color-scheme: light; --ink: #1f2733; --quiet: #5b6573; --line: #dfe3e8; --accent: #24578f; }
* { box-sizing: border-box; }
body { margin: 0 auto; max-width: 1280px; padding: 32px 24px 64px; background: #f6f7f9; color: var(--ink);
  font: 15px/1.6 system-ui, "Malgun Gothic", "Apple SD Gothic Neo", "Noto Sans CJK KR", sans-serif;
  word-break: keep-all; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 26px; line-height: 1.3; }
h2 { margin: 40px 0 10px; font-size: 19px; }
h3 { margin: 20px 0 8px; font-size: 15px; }
h4, p, figure { margin: 0; }
section > p { margin-bottom: 10px; }
small, cite, figcaption, .quiet { color: var(--quiet); font-size: 13px; font-weight: 400; font-style: normal; }
code { padding: 2px 6px; border-radius: 4px; background: #e8ebef; white-space: nowrap; }
nav { display: grid; grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)); gap: 12px; margin: 20px 0 10px; }
nav a, .card, ul { border: 1px solid var(--line); border-radius: 8px; background: #fff; }
nav a { padding: 12px 16px; color: inherit; text-decoration: none; }
nav a:hover { border-color: var(--accent); }
nav b { display: block; font-size: 26px; line-height: 1.2; }
nav .attention { border-color: #e3b660; background: #fff8e8; }
ul { margin: 0 0 8px; padding: 0; list-style: none; }
li { padding: 9px 16px; white-space: pre-line; }
li + li { border-top: 1px solid var(--line); }
summary { padding: 3px 0; color: var(--accent); cursor: pointer; }
.gate { display: grid; grid-template-columns: 7.5em 3.5em 1fr; gap: 8px; align-items: baseline; justify-items: start; }
.tag { padding: 1px 9px; border-radius: 10px; background: #eceef1; color: #47505c; font-size: 12px; white-space: nowrap; }
.pass, .high { background: #e2f3e7; color: #1c6236; }
.medium, .generated { background: #fdf0d0; color: #755000; }
.fail, .low { background: #fde3e0; color: #9e2419; }
.user { background: #e2edfa; color: var(--accent); }
.spread { display: grid; grid-template-columns: minmax(0, 11fr) minmax(0, 9fr); gap: 24px; align-items: start; margin-bottom: 28px; }
.spread figure { position: sticky; top: 8px; }
.spread img { display: block; width: 100%; height: auto; border: 1px solid var(--line); background: #fff; }
.spread .cards { padding-top: 21px; }
.card { margin-bottom: 8px; padding: 10px 14px; }
.card[data-level="low"] { border-color: #e5a29b; }
.card header { display: flex; gap: 12px; align-items: baseline; justify-content: space-between; }
.card summary { font-size: 13px; }
.value, .comparison, blockquote { white-space: pre-wrap; }
blockquote { margin: 6px 0 0; padding-left: 10px; border-left: 3px solid var(--line); color: #3c4654; font-size: 13px; }
cite { display: block; font-size: 12px; }
.figure { margin-top: 8px; font-size: 14px; }
.prose p { margin: 4px 0; font-size: 14px; }
.prose .heading { margin-top: 10px; font-weight: 700; }
.prose .item { display: list-item; margin-left: 18px; }
.prose .depth1 { margin-left: 36px; list-style: circle; }
.prose .depth2 { margin-left: 54px; list-style: square; }
.wide { margin: 6px 0; overflow-x: auto; }
table { border-collapse: collapse; font-size: 13px; overflow-wrap: normal; }
th, td { padding: 3px 8px; border: 1px solid var(--line); text-align: left; vertical-align: top; }
th { background: #f3f4f6; }
.scores { width: 100%; background: #fff; font-size: 14px; }
.scores th { white-space: nowrap; }
.scores th, .scores td { padding: 8px 10px; }
ins { background: #d9f2e0; }
del { background: #fde3e0; color: #7d2a22; }
@media (max-width: 800px) { .spread { display: block; } .spread figure { position: static; } body { padding: 16px 12px; } }
@media print { body { background: none; } .spread figure { position: static; } .card, li { break-inside: avoid; } }
`,
]);
