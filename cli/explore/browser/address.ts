/** This page's address, with these parameters in place of any of the same names. Those without a value go. */
export function replaced(parameters: Record<string, string | undefined>): string {
  const query = new URLSearchParams(location.search);
  for (const [name, value] of Object.entries(parameters)) {
    if (value === undefined) query.delete(name);
    else query.set(name, value);
  }
  return `?${query}`;
}

export function added(name: string, value: string): string {
  const query = new URLSearchParams(location.search);
  if (!query.getAll(name).includes(value)) query.append(name, value);
  return `?${query}`;
}

/** Whoever shows the page follows its address, as it does after Back. */
export function go(query: string): void {
  if (query !== location.search) history.pushState(null, '', query);
  dispatchEvent(new PopStateEvent('popstate'));
}
