/** The API reference, made from the service's OpenAPI document. */

import type { VNode } from 'preact';
import { Card, Heading, useLoaded } from './parts.js';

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

/** Who may call an operation, by the number of its security schemes. */
const ACCESS = [
  'It takes no token.',
  'It needs the admin token.',
  "It takes the admin token, or the site's deploy token.",
];

export const loadOpenApi = async (): Promise<OpenApi> => (await fetch('/console/openapi.json')).json();

export function Reference(): VNode {
  const { paths = {}, components } = useLoaded(loadOpenApi, []) ?? {};
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, each]) => ({ ...each, method, path })),
  );
  return (
    <>
      <Heading>API</Heading>
      <p>
        Send the token as <code>Authorization: Bearer …</code>. Errors are a Problem. For tools, there is{' '}
        <a href="/openapi.yaml">openapi.yaml</a>.
      </p>
      <Card title="Routes">
        <ul class="list">
          {operations.map((each) => (
            <li key={each.method + each.path}>
              <OperationItem {...each} />
            </li>
          ))}
        </ul>
      </Card>
      <Card title="Bodies">
        <ul class="list">
          {Object.entries(components?.schemas ?? {}).map(([name, schema]) => (
            <li key={name}>
              <details>
                <summary>
                  <code>{name}</code>
                </summary>
                <Terms pairs={listFields(schema)} />
              </details>
            </li>
          ))}
        </ul>
      </Card>
    </>
  );
}

function OperationItem({
  method,
  path,
  summary,
  description = '',
  security,
  parameters,
  requestBody,
  responses,
}: Operation & { method: string; path: string }): VNode {
  const inputs = parameters
    .filter((each) => each.in !== 'path')
    .map(({ name, schema, description }): Term => [name, explain({ ...schema, description })]);
  const outputs = Object.entries(responses).flatMap(([status, body]): Term[] =>
    body.description ? [[status, explainBody(body)]] : [],
  );
  return (
    <details>
      <summary>
        <code>
          <span class="method">{method.toUpperCase()}</span>
          {path}
        </code>{' '}
        <span class="soft">{summary}</span>
      </summary>
      <p>{withCode(`${description} ${ACCESS[security.length]}`)}</p>
      <Terms
        pairs={[
          ...inputs,
          ...(requestBody ? [['body', explainBody(requestBody)] satisfies Term] : []),
          ...outputs,
        ]}
      />
    </details>
  );
}

const withCode = (text: string): (VNode | string)[] =>
  text.split('`').map((part, index) => (index % 2 === 1 ? <code key={part}>{part}</code> : part));

const Terms = ({ pairs }: { pairs: Term[] }): VNode => (
  <dl>
    {pairs.map(([name, meaning]) => (
      <div key={name}>
        <dt>
          <code>{name}</code>
        </dt>
        <dd>{withCode(meaning)}</dd>
      </div>
    ))}
  </dl>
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
