import { type ConnectionOptions, connect } from "../../models/services/connect.js";
import { type ModelWriter, modelWriter } from "./writer.js";

export { createQueue } from "../../models/services/connect.js";

export type ModelWriterOptions = ConnectionOptions;

export async function createModelWriter(
  name: "gemini" | "openai",
  options: ModelWriterOptions = {},
): Promise<ModelWriter> {
  return modelWriter({ name, ...connect(name, options) });
}
