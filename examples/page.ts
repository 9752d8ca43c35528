const STYLE = `
body { max-width: 46rem; margin: 3rem auto; padding: 0 1rem; font: 15px/1.5 system-ui, sans-serif }
header, form { display: flex; gap: 0.5rem; align-items: baseline }
h1 { margin-right: auto }
table { width: 100%; border-collapse: collapse }
th, td, li { padding: 0.5rem; border-bottom: 1px solid #8884; text-align: left }
ul { padding: 0; list-style: none }
input { flex: 1 }
input, button { padding: 0.3rem 0.7rem; font: inherit }`;

export function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

export function page(title: string, user: string, signOutUrl: string, content: string): string {
  return `<!doctype html><html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width"><meta name="color-scheme" content="light dark">
<link rel="icon" href="data:,"><title>${title}</title><style>${STYLE}</style>
<header><h1>${title}</h1><span>${escaped(user)}</span><a href="${signOutUrl}">Sign out</a></header>
<main>${content}</main></html>`;
}
