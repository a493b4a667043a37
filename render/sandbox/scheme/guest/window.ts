// BiwaScheme's portable build is meant for a browser, and looks for these as it loads.
const quiet = (): void => {};
Object.assign(globalThis, { window: {}, console: { log: quiet, warn: quiet, error: quiet } });
