/// <reference lib="dom" />
/// <reference lib="dom.iterable" />

/** The token is kept for this tab alone, and sent only as a header. */
export const token = {
  get: (): string | null => sessionStorage.getItem('token'),
  set: (value: string): void => sessionStorage.setItem('token', value),
  forget: (): void => sessionStorage.clear(),
};

export class ApiError extends Error {
  constructor(
    readonly status: number,
    detail = 'The service could not be reached.',
  ) {
    super(detail);
  }
}

export const hasStatus = (error: unknown, status: number): boolean =>
  error instanceof ApiError && error.status === status;

export async function request(
  method: string,
  path: string,
  body?: Blob | object,
  headers?: Record<string, string>,
): Promise<Response> {
  const response = await fetch(`/api/v1${path}`, {
    method,
    body: body instanceof Blob ? body : JSON.stringify(body),
    headers: { Authorization: `Bearer ${token.get()}`, ...headers },
  }).catch(() => Promise.reject(new ApiError(0)));
  if (response.ok) return response;
  const { detail = response.statusText } = await response.json().catch(() => ({}));
  throw new ApiError(response.status, detail);
}

export const call = async <Result>(...args: Parameters<typeof request>): Promise<Result> =>
  (await request(...args)).json();

/** `fetch` cannot tell how much of a body has been sent. */
export const upload = <Result>(
  path: string,
  body: Blob,
  onProgress: (share: number) => void,
): Promise<Result> =>
  new Promise((resolve, reject) => {
    const sent = Object.assign(new XMLHttpRequest(), { responseType: 'json' });
    sent.open('POST', `/api/v1${path}`);
    sent.setRequestHeader('Authorization', `Bearer ${token.get()}`);
    sent.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
    sent.onloadend = () =>
      sent.status === 201 ? resolve(sent.response) : reject(new ApiError(sent.status, sent.response?.detail));
    sent.send(body);
  });

/** The values of an answer that is a line of JSON for each. */
export async function* readLines<Line>({ body }: Response): AsyncGenerator<Line> {
  const reader = (body as NonNullable<Response['body']>).pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = '', chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (rest + chunk.value).split('\n');
    rest = lines.pop() as string;
    for (const line of lines) yield JSON.parse(line);
  }
}

export const encodePath = (path: string): string => path.split('/').map(encodeURIComponent).join('/');

export interface ListPage<Item> {
  items: Item[];
  next: string | null;
}
