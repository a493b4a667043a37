/** What is recorded of a delivery when its fetch has ended. */

import { Problem } from '../../common/problem.js';
import type { Delivery, DeliveryOutcome, FetchReport } from '../../storage/records.js';

/** What came of fetching and publishing one branch. */
export interface BranchResult extends Pick<DeliveryOutcome, 'status' | 'reason' | 'revision'> {
  /** True for a failure that may pass by itself. */
  mayPass?: boolean;
}

const RETRY_MS = [1, 4, 16, 60, 240, 960, 3600].map((seconds) => seconds * 1000);
const MAX_REASON = 2000;
const UNRECORDED = 'the database refused the reason, which is in the log';

export const ignored = (reason: string, revision: string | null = null): BranchResult => ({
  status: 'ignored',
  reason,
  revision,
});

export function failed(error: unknown, revision: string | null = null): BranchResult {
  const { detail, isUserError } = Problem.from(error);
  return { status: 'failed', reason: detail.slice(0, MAX_REASON), revision, mayPass: !isUserError };
}

/** The result that stands for several branches': a failure, first of all one that is worth another try. */
export const mostTelling = (results: BranchResult[]): BranchResult | undefined =>
  results.find(({ mayPass }) => mayPass) ??
  results.find(({ status }) => status === 'failed') ??
  results.find(({ status }) => status === 'published') ??
  results[0];

export function outcomeOf({ id, attempts }: Delivery, { mayPass, ...result }: BranchResult): DeliveryOutcome {
  const delay = mayPass ? RETRY_MS[attempts - 1] : undefined;
  return { id, ...result, dueAt: delay ? Date.now() + delay : null };
}

/** An outcome without any words of a site's or a forge's, which a database may refuse. */
export const plainOutcome = (outcome: DeliveryOutcome): DeliveryOutcome => ({
  ...outcome,
  reason: outcome.reason && UNRECORDED,
});

/** A report without any words of a site's or a forge's. */
export function plainReport(report: FetchReport): FetchReport {
  if (report.failure) return { ...report, failure: UNRECORDED };
  return report.tip?.refusal ? { ...report, tip: { ...report.tip, refusal: UNRECORDED } } : report;
}
