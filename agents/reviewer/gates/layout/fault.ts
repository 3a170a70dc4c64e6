import type { Fix } from "../../fixes/plan.js";
import type { Pagination } from "../../reading/pagination.js";
import type { Pages } from "../../reading/placement.js";
import type { Sheet } from "../../reading/sheet.js";
import type { Subject } from "../../reading/subject.js";
import type { Finding } from "../findings.js";

export type FaultKind =
  "start" | "spill" | "overrun" | "blank" | "hollow" | "orphan" | "broken" | "overlap" | "clipped";

export interface Fault extends Finding<FaultKind> {
  fix?: Fix;
  /** It is worth a fix, but no reason to fail. */
  slight?: boolean;
}

/** What the layout is judged from. */
export interface View extends Pagination {
  subject: Subject;
  sheet: Sheet;
  printed: Pages;
}
