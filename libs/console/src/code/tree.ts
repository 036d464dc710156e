import type { TreeNode } from '../views/templates';

/**
 * Builds the template tree, folders first, with the folders that lead to `open` expanded.
 * @param open a template (`shop.cart`) or a folder (`shop.`)
 */
export function treeOf(names: readonly string[], open: string, prefix = ''): TreeNode[] {
  const folders = new Map<string, string[]>();
  const templates: TreeNode[] = [];
  for (const name of names) {
    const end = name.indexOf('.', prefix.length);
    const label = name.slice(prefix.length, end < 0 ? undefined : end);
    if (end < 0) templates.push({ label, name, count: 0, children: [] });
    else if (!folders.get(label)?.push(name)) folders.set(label, [name]);
  }
  const nodes = [...folders].map(([label, inside]) => {
    const name = prefix + label;
    const children = open.startsWith(`${name}.`) ? treeOf(inside, open, `${name}.`) : [];
    return { label, name, count: inside.length, children };
  });
  return [...nodes, ...templates];
}
