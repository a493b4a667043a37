/** The API reference, made from the document that `openapi.yaml` is. */
import { type Child, el, heading, list, soft } from './dom.js';

interface Schema {
  $ref?: string;
  type?: string | string[];
  enum?: string[];
  anyOf?: Schema[];
  items?: Schema;
  description?: string;
  properties?: Record<string, Schema>;
}

interface Body {
  description?: string;
  content?: Record<string, { schema?: Schema }>;
}

interface Operation {
  summary: string;
  description?: string;
  security: object[];
  parameters: { name: string; in: string; description?: string; schema: Schema }[];
  requestBody?: Body;
  responses: Record<string, Body>;
}

interface OpenApi {
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, Schema> };
}

type Term = [name: string, meaning: string];

const ACCESS = [
  'It takes no token.',
  'It needs the admin token.',
  "It takes the admin token, or the site's deploy token.",
];

export async function referenceView(): Promise<Child[]> {
  const { paths, components } = (await (await fetch('/console/openapi.json')).json()) as OpenApi;
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, each]) => [operationItem(method, path, each)]),
  );
  const schemas = Object.entries(components.schemas).map(([name, schema]) => [
    el('details', {}, el('summary', {}, el('code', {}, name)), terms(listFields(schema))),
  ]);
  return [
    heading('API'),
    el(
      'p',
      {},
      'Send the token as ',
      el('code', {}, 'Authorization: Bearer …'),
      '. Errors are a Problem. For tools, there is ',
      el('a', { href: '/openapi.yaml' }, 'openapi.yaml'),
      '.',
    ),
    list(operations, ''),
    el('h2', {}, 'Bodies'),
    list(schemas, ''),
  ];
}

function operationItem(
  method: string,
  path: string,
  { summary, description = '', security, parameters, requestBody, responses }: Operation,
): HTMLElement {
  const inputs = parameters
    .filter((each) => each.in !== 'path')
    .map(({ name, schema, description }): Term => [name, explain({ ...schema, description })]);
  const outputs = Object.entries(responses).flatMap(([status, body]): Term[] =>
    body.description ? [[status, explainBody(body)]] : [],
  );
  return el(
    'details',
    {},
    el(
      'summary',
      {},
      el('code', {}, el('span', { className: 'method' }, method.toUpperCase()), path),
      ' ',
      soft(summary),
    ),
    el('p', {}, ...withCode(`${description} ${ACCESS[security.length]}`)),
    terms([
      ...inputs,
      ...(requestBody ? [['body', explainBody(requestBody)] satisfies Term] : []),
      ...outputs,
    ]),
  );
}

const withCode = (text: string): Child[] =>
  text.split('`').map((part, index) => (index % 2 === 1 ? el('code', {}, part) : part));

const terms = (pairs: Term[]): HTMLElement =>
  el(
    'dl',
    {},
    ...pairs.flatMap(([name, meaning]) => [
      el('dt', {}, el('code', {}, name)),
      el('dd', {}, ...withCode(meaning)),
    ]),
  );

function listFields({ properties = {}, anyOf }: Schema, prefix = ''): Term[] {
  if (anyOf) return anyOf.flatMap((each) => listFields(each, prefix));
  return Object.entries(properties).flatMap(([name, schema]): Term[] => [
    [prefix + name, explain(schema)],
    ...listFields(schema, `${prefix}${name}.`),
  ]);
}

function typeName(schema: Schema): string {
  if (schema.items) return `list of ${typeName(schema.items)}`;
  return (
    schema.$ref?.split('/').at(-1) ??
    [schema.enum ?? schema.anyOf?.map(typeName) ?? schema.type].flat().join(' | ')
  );
}

const explain = (schema: Schema): string => [typeName(schema), schema.description].filter(Boolean).join('. ');

function explainBody({ description, content }: Body): string {
  return explain({ ...content?.['application/json']?.schema, description });
}
