/** What one request got. */
export async function fetchPage({ url }: { readonly url: string }, path: string, cookie?: string) {
  const response = await fetch(url + path, { headers: cookie ? { cookie } : {} });
  return {
    status: response.status,
    release: response.headers.get('x-samovar-release'),
    cookie: response.headers.get('set-cookie')?.split(';')[0],
    text: await response.text(),
  };
}

export function textsAt(edges: readonly { readonly url: string }[], path: string) {
  return Promise.all(edges.map(async (edge) => (await fetchPage(edge, path)).text));
}
