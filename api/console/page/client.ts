/** The token is kept for this tab alone, and sent only as a header. */
export const token = {
  get: (): string | null => sessionStorage.getItem('token'),
  set: (value: string): void => sessionStorage.setItem('token', value),
  forget: (): void => sessionStorage.removeItem('token'),
};

export class ApiError extends Error {
  readonly status: number;

  constructor(status: number, detail: string) {
    super(detail);
    this.status = status;
  }
}

export async function request(method: string, path: string, body?: Blob): Promise<Response> {
  const response = await fetch(`/api/v1${path}`, {
    method,
    body,
    headers: { Authorization: `Bearer ${token.get()}` },
  });
  if (response.ok) return response;
  const { detail = response.statusText } = await response.json().catch(() => ({}));
  throw new ApiError(response.status, detail);
}

export const call = async <Result>(method: string, path: string, body?: Blob): Promise<Result> =>
  (await request(method, path, body)).json();

export interface ListPage<Item> {
  items: Item[];
  next: string | null;
}
