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

/** Posts a body and reports its progress. It uses `XMLHttpRequest`, because `fetch` cannot report progress. */
export const upload = <Result>(
  path: string,
  body: Blob,
  onProgress: (progress: number) => void,
): Promise<Result> =>
  new Promise((resolve, reject) => {
    const xhr = Object.assign(new XMLHttpRequest(), { responseType: 'json' });
    xhr.open('POST', `/api/v1${path}`);
    xhr.setRequestHeader('Authorization', `Bearer ${token.get()}`);
    xhr.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
    xhr.onloadend = () =>
      xhr.status === 201 ? resolve(xhr.response) : reject(new ApiError(xhr.status, xhr.response?.detail));
    xhr.send(body);
  });

/** Yields the values of a response that has one JSON value on each line. */
export async function* readLines<Line>({ body }: Response): AsyncGenerator<Line> {
  const reader = (body as NonNullable<Response['body']>).pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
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
