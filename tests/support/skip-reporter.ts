/** Ends a run with the reasons why tests were skipped. With FAIL_ON_SKIP set, any skip fails the run. */
export default class SkipReporter {
  onTestRunEnd(modules) {
    const mustRunAll = Boolean(process.env.FAIL_ON_SKIP);
    const skipped = modules.flatMap((module) => [...module.children.allTests('skipped')]);
    const counts = new Map();
    for (const test of skipped) {
      // A test has no note if a filter left it out, which is worth telling only when all must run.
      const reason = test.result().note ?? (mustRunAll && test.fullName);
      if (reason) counts.set(reason, (counts.get(reason) ?? 0) + 1);
    }
    for (const [reason, count] of counts) console.log(`${String(count).padStart(4)} skipped, ${reason}`);

    if (mustRunAll && skipped.length > 0) {
      console.error('FAIL_ON_SKIP is set, so a skipped test fails the run.');
      process.exitCode = 1;
    }
  }
}
