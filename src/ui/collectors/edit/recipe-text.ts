import { isMap, parseDocument, stringify } from 'yaml';

export const recipeText = (recipe: string | object): string =>
  typeof recipe === 'string' ? recipe : stringify(recipe);

/** Undefined while the text is not YAML with settings by name. */
export function recipeSettings(text: string): Record<string, unknown> | undefined {
  const document = parseDocument(text);
  if (document.errors.length > 0 || !(document.contents === null || isMap(document.contents)))
    return undefined;
  try {
    return (document.toJS() as Record<string, unknown> | null) ?? {};
  } catch {
    // An alias that leads nowhere.
    return undefined;
  }
}

/** Changes or removes one setting. The others keep their order and comments. */
export function withSetting(text: string, name: string, value: unknown): string {
  const document = parseDocument(text);
  if (value === undefined && !document.has(name)) return text;
  if (value !== undefined) document.set(name, document.createNode(value, { flow: Array.isArray(value) }));
  else document.delete(name);
  if (isMap(document.contents)) document.contents.flow = false;
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
