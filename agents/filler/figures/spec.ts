/** A figure to draw or generate, as data. */
export type FigureSpec = { kind: string; title: string };

/** A writer's wish for a figure in a section or an image cell. */
export interface FigureRequest {
  field: string;
  /** A few words from the paragraph that the figure supports. */
  after: string;
  spec: FigureSpec;
}
