/** The steps of the cache's property test, and a model of the site that they change. */
import fc from 'fast-check';

export const CLOCKS = ['1700000000', '1800000000'];
const BASE_URLS = ['https://example.org/site', 'https://example.net', null];
const ACTIONS = { write: 13, rename: 3, delete: 3, move: 2, rollBack: 2, baseUrl: 2, fault: 1, restart: 1 };

/** `sources` always has the first names of the used files. While `isMoved`, the real site has their second names. */
export const createModel = (edits, revision) => ({
  edits,
  sources: { ...edits.start },
  isMoved: false,
  baseUrl: BASE_URLS[0],
  history: [{ id: revision.id, sources: edits.start, isMoved: false }],
});

/** The files that the real site has. */
export const sourcesOf = (model) =>
  Object.fromEntries(Object.entries(model.sources).map((file) => file.map((text) => moved(model, text))));

function moved({ edits, isMoved }, text) {
  if (!isMoved || typeof text !== 'string') return text;
  return Object.entries(edits.used).reduce((result, [from, to]) => result.replaceAll(from, to), text);
}

/** Every run has each of the rarer actions, in a random order among its edits. */
export function stepsFor(files) {
  const write = fc.oneof(
    ...files.map(([paths, content]) => ({
      weight: paths.length,
      arbitrary: fc.record({ path: fc.constantFrom(...paths), content }),
    })),
  );
  const actions = Object.entries(ACTIONS).flatMap(([action, count]) => Array(count).fill(action));
  const length = { minLength: actions.length, maxLength: actions.length };
  return fc
    .tuple(fc.shuffledSubarray(actions, length), fc.array(fc.record({ write, pick: fc.nat() }), length))
    .map(([order, steps]) => steps.map((step, at) => ({ ...step, action: order[at] })));
}

/** Applies a step to the site and to our model of it. */
export async function applyStep(step, { client, site, model }) {
  const { action, pick } = step;
  if (action === 'restart') {
    client.env.SOURCE_DATE_EPOCH = CLOCKS.find((clock) => clock !== client.env.SOURCE_DATE_EPOCH);
    await client.restart();
  } else if (action === 'baseUrl') {
    model.baseUrl = BASE_URLS.filter((url) => url !== model.baseUrl)[pick % 2];
    await site.configure({ baseUrl: model.baseUrl });
  } else if (action === 'rollBack') {
    const { id, sources, isMoved } = model.history[pick % model.history.length];
    Object.assign(model, { sources: { ...sources }, isMoved });
    await site.activate(id);
  } else if (action === 'move') {
    model.isMoved = !model.isMoved;
    record(model, (await client.publish(sourcesOf(model), { name: site.name })).revision);
  } else {
    await editFile(step, site, model);
  }
}

/** Writes, renames or deletes one file. A rename stays within one kind of file, and leaves its uses as they are. */
async function editFile({ action, write, pick }, site, model) {
  const { sources, edits } = model;
  const [paths] = edits.files.find(([each]) => each.includes(write.path));
  const present = paths.filter((path) => path in sources && path !== write.path);
  const other = present[pick % present.length];
  if (action !== 'delete' || !other) {
    sources[write.path] = action === 'rename' && other ? sources[other] : write.content;
    record(model, (await site.write(moved(model, write.path), moved(model, sources[write.path]))).body);
  }
  if (action !== 'write' && other) {
    delete sources[other];
    record(model, (await site.remove(moved(model, other))).body);
  }
}

const record = ({ history, sources, isMoved }, { id }) =>
  history.push({ id, sources: { ...sources }, isMoved });
