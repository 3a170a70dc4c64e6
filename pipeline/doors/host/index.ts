export { installSkill } from "./install.js";
export { brief, type HostReply, startAgent, submit } from "./loop.js";
export { pages } from "./pages.js";
