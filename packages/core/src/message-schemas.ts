// The shape of messages. It stands apart so that the launchers, which can fail too, need not load zod.
import { z } from "zod";

const factsSchema = z.record(z.string(), z.unknown());
/** Options by their camelCase names, with null for no value. A `bare` one is a word of the sentence. */
const referenceSchema = z.strictObject({ options: factsSchema, bare: z.boolean().optional() });

export const messageSchema = z.strictObject({
  code: z.string(),
  facts: factsSchema,
  options: z.array(z.string()),
  parts: z.array(z.union([z.string(), referenceSchema])),
});

export const codedSchema = messageSchema.omit({ parts: true }).extend({ message: z.string() });
