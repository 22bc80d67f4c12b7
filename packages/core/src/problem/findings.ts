import { z } from "zod";
import { messageSchema } from "../message-schemas.ts";

/** What a run finds out about a problem itself. */
export const findingsSchema = z.strictObject({
  /** Such as that there is no epidemic. */
  notices: z.array(messageSchema),
  /** Where some people are immune: the reproduction number with nobody immune, and as things stand. */
  reproduction: z.strictObject({ r0: z.number(), rEffective: z.number() }).optional(),
});
export type Findings = z.infer<typeof findingsSchema>;
