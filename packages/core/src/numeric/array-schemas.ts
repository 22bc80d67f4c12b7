import { z } from "zod";

export const intsSchema: z.ZodType<Int32Array> = z.instanceof(Int32Array);
export const floatsSchema: z.ZodType<Float64Array> = z.instanceof(Float64Array);
