// A plain application with no sign-in and no access check. Whatever reaches it has been allowed.
import { createServer, type Server } from "node:http";
import { text } from "node:stream/consumers";
import { escaped, page } from "@/examples/page";

const notices = [{ author: "sample", words: "The canteen is closed on Friday." }];

export function noticeBoard(signOutUrl: string): Server {
  return createServer(async (request, response) => {
    // Reading these is optional. They are comma-separated, and each item is percent-encoded.
    const user = decodeURIComponent(String(request.headers["remote-user"]));
    const tags = String(request.headers["remote-tags"]).split(",").map(decodeURIComponent);

    if (request.method === "POST") {
      const form = new URLSearchParams(await text(request).catch(() => ""));
      notices.unshift({ author: user, words: form.get("words") ?? "" });
      response.writeHead(303, { location: "/" }).end();
      return;
    }

    const content = `<form method="post" action="/notices">
<input name="words" aria-label="Notice" required><button ${tags.includes("example-notices:post") ? "" : "disabled"}>Post</button>
</form>
<ul>${notices.map(({ author, words }) => `<li>${escaped(words)} <small>${escaped(author)}</small></li>`).join("")}</ul>`;
    response.writeHead(200, { "content-type": "text/html", "cache-control": "no-store" });
    response.end(page("Notice board", user, signOutUrl, content));
  });
}
