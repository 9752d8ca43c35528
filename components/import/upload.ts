import { asRefusal, type QueryValues, withQuery } from "@/components/api/request";
import { Refusal } from "@/lib/engine/refusal";
import type { Preview } from "@/lib/formats/preview";

/** `fetch` cannot say how much of a body has been sent. */
export function upload(
  file: Blob,
  query: QueryValues,
  signal: AbortSignal,
  onSent: (share: number) => void,
): Promise<Preview> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", withQuery("/api/v1/console/import", query));
    request.responseType = "json";
    request.upload.onprogress = ({ loaded, total }) => onSent(total ? loaded / total : 1);
    request.upload.onload = () => onSent(1);
    request.onloadend = () => {
      const { status, response } = request;
      if (status === 200 && response) resolve(response);
      else if (response?.code) reject(new Refusal(response.code, response.detail, response.problems));
      else reject(asRefusal(undefined));
    };
    signal.addEventListener("abort", () => request.abort());
    request.send(file);
  });
}
