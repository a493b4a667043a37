/** The shapes that several operations share. Those with an id are `openapi.yaml`'s components. */
import * as z from 'zod';
import { isSiteName, SITE_NAME_RULE } from '../../hosting/sites/addresses.js';
import { DIALECT_NAMES } from '../../render/dialects/registry.js';
import { isWebUrl } from '../../render/text/urls.js';
import { ARCHIVE_FORMATS } from '../../storage/archive/write.js';

export const components = z.registry<{ id: string }>();

export const siteName = z.string().refine(isSiteName, SITE_NAME_RULE);
export const dialectName = z.enum(DIALECT_NAMES);
/** Text for a column of its own. PostgreSQL refuses a NUL there, so SQLite must not take one either. */
export const storedText = z
  .string()
  .refine((text) => !text.includes('\0'), 'expected text with no NUL character');
export const webUrl = storedText.max(2048).refine(isWebUrl, 'expected an http or https URL, with no query');
export const flag = z.stringbool();
export const timestamp = z.string().meta({ format: 'date-time' });

export const isoTime = (time: number): string => new Date(time).toISOString();

export const archiveFormat = z.enum(ARCHIVE_FORMATS).default('tar.gz');
export const strip = z.coerce
  .number()
  .int()
  .min(0)
  .max(64)
  .optional()
  .describe('How many wrapping folders to remove. By default one, if there is one and it marks no dialect.');
export const skipErrors = flag
  .default(false)
  .describe('Leave out the pages that fail, and list them in the file `.lazypress-errors`.');
export const revisionQuery = z.string().optional().describe("A revision's id. By default, the live one.");

export const pageQuery = z.strictObject({
  cursor: z.string().optional().describe('The `next` of the page before.'),
  limit: z.coerce.number().int().min(1).max(1000).default(100),
});

export const listSchema = (item: z.ZodType, id: string): z.ZodType =>
  z.object({ items: z.array(item), next: z.string().nullable() }).register(components, { id });

export const diagnostic = z
  .object({
    severity: z.enum(['error', 'warning']),
    path: z.string(),
    line: z.number().optional(),
    message: z.string(),
  })
  .register(components, { id: 'Diagnostic' });

export type DiagnosticJson = z.infer<typeof diagnostic>;

export const problem = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.number(),
    code: z.string(),
    detail: z.string().describe('The cause, led by its file and line where there is one.'),
    path: z.string().optional(),
    line: z.number().optional(),
    revision: z.string().optional().describe('The revision that a check kept from going live.'),
    previewUrl: z.string().optional(),
    diagnostics: z.array(diagnostic).optional().describe('The faults for which it was kept back.'),
  })
  .register(components, { id: 'Problem' });
