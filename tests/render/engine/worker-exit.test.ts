import { expect, it } from 'vitest';
import { explainExit } from '#lazypress/render/engine/pool/worker-exit';

const explain = (ending, stdout, stderr = '') =>
  explainExit({ ending, stdout, stderr }, { renderBytes: 100 });
const CRASH = 'FATAL ERROR: RegExpCompiler Allocation failed - process out of memory';
const FULL_HEAP = 'FATAL ERROR: Reached heap limit Allocation failed - JavaScript heap out of memory';

it('a crash is traced, and then blamed on the task that was running', () => {
  expect(explain('SIGABRT', '', CRASH)).toMatchObject({
    isUnexplainedCrash: true,
    reply: { overruns: undefined },
  });
  const { reply } = explain('SIGABRT', '{"running":"a"}\n\n{"running":"b"}\n', CRASH);
  expect([...reply.overruns]).toEqual([
    ['b', { code: 'render-limit', message: 'the source crashes the renderer' }],
  ]);
});

it('a full heap is blamed on the task that filled it, and not on one that was only running', () => {
  const suspect = '{"overrun":{"path":"a.md","task":"a"}}\n';
  expect([...explain('SIGABRT', `${suspect}{"running":"b"}\n`, FULL_HEAP).reply.overruns.keys()]).toEqual([
    'a',
  ]);
  expect(explain('SIGABRT', '{"running":"b"}\n', FULL_HEAP)).toMatchObject({
    isOutOfMemory: true,
    isUnexplainedCrash: false,
    reply: { overruns: undefined },
  });
});

it('no task is blamed for a worker that is killed from outside, or starved of the processor', () => {
  for (const stdout of ['{"running":"b"}\n', '{"overrun":{"limit":"wait","path":"a.md","task":""}}\n'])
    expect(explain('SIGKILL', stdout)).toMatchObject({
      isUnexplainedCrash: false,
      reply: { overruns: undefined },
    });
});
