import { domainToASCII } from 'node:url';
import * as z from 'zod';
import { isBranchName, validateGitUrl } from '../../storage/git/remote.js';
import { ACCESS_LEVELS, CHECK_LEVELS } from '../../storage/records.js';
import { components, dialectName, storedText, webUrl } from './schemas.js';

const secret = storedText.min(1).max(4096).nullable().meta({ writeOnly: true });

const domain = z
  .string()
  .transform((name) => (/[/?#\\]/.test(name) ? '' : domainToASCII(name).replace(/\.$/, '')))
  .pipe(z.hostname('expected a host name, with no scheme, port or wildcard'));

const gitUrl = z
  .string()
  .max(2048)
  .superRefine((url, context) => {
    const error = validateGitUrl(url);
    if (error) context.addIssue(error);
  });

const directory = z
  .string()
  .max(1024)
  .refine(
    (path) => !path.split('/').includes('..') && !path.includes('\0'),
    'expected a folder of the repository',
  )
  .transform(
    (path) =>
      path
        .split('/')
        .filter((name) => name !== '' && name !== '.')
        .join('/') || null,
  );

const git = z
  .strictObject({
    url: gitUrl.describe('An http, https or ssh address.'),
    branch: z
      .string()
      .max(255)
      .refine(isBranchName, "expected a branch's name")
      .nullable()
      .describe("A branch, a tag or a commit's whole id. Null follows the remote's default."),
    directory: directory.nullable().describe('The folder that holds the site. Null is the root.'),
    token: secret.describe('For http and https: an access token, or `user:password`.'),
    previews: z
      .array(z.string().min(1).max(255))
      .max(100)
      .nullable()
      .transform((patterns) => patterns ?? [])
      .describe('The branches that get a preview, such as `**` or `docs/*`. A leading `!` leaves some out.'),
    reportStatus: z.boolean().describe('Show the outcome on the commit. It needs `token`.'),
  })
  .partial();

export const siteSettings = z
  .strictObject({
    dialect: dialectName.nullable().describe('Null leaves it to the sources.'),
    baseUrl: webUrl.nullable().describe('The address that feeds link to.'),
    domains: z
      .array(domain)
      .max(100)
      .nullable()
      .transform((names) => [...new Set(names)])
      .describe('More hosts for the site.'),
    default: z.boolean().describe("Whether the service's own host shows this site."),
    git: git.nullable(),
    webhookSecret: secret,
    access: z
      .enum(ACCESS_LEVELS)
      .describe('Whether readers need the password: never, for previews, or always.'),
    password: secret,
    requireCheck: z
      .enum(CHECK_LEVELS)
      .nullable()
      .describe('Keep a revision a preview if it has such faults that the live one lacks.'),
  })
  .partial()
  .register(components, { id: 'SiteSettings' });
