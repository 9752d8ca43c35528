import { asRefusal, type QueryValues, refusalOf, withQuery } from "./request";

interface UploadOptions {
  readonly query: QueryValues;
  readonly signal?: AbortSignal;
  /** Told the share of the file that has been sent, from 0 to 1. */
  readonly onSent: (share: number) => void;
}

/** Posts a file as `request` would, but with progress: `fetch` cannot say how much of a body has been sent. */
export async function upload<Answer>(path: string, file: Blob, options: UploadOptions): Promise<Answer> {
  const { query, signal, onSent } = options;
  const request = new XMLHttpRequest();
  request.open("POST", withQuery(path, query));
  request.responseType = "json";
  request.upload.onprogress = ({ loaded, total }) => onSent(total ? loaded / total : 1);
  request.upload.onload = () => onSent(1);
  signal?.addEventListener("abort", () => request.abort());
  await new Promise((resolve) => {
    request.onloadend = resolve;
    request.send(file);
  });
  const { status, response } = request;
  if (status >= 400) throw await refusalOf(Response.json(response ?? {}, { status }));
  if (!response) throw asRefusal(undefined);
  return response;
}
