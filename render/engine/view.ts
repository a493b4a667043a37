/** One tree of sources under one set of settings: everything that its outputs can depend on. */
export interface View {
  /** Equal ids mean equal outputs. */
  id: string;
  /** Owns the cached results, and takes turns with other sites for workers. Absent for a one-shot. */
  site?: string;
  /** A one-shot's own database. Its results are kept nowhere. */
  scratchFile?: string;
  /** Set while it is being published. */
  isDraft?: boolean;
  tree: string;
  dialect?: string;
  baseUrl?: string;
  /** The site's address on the service. */
  address?: string;
  clock: number;
}
