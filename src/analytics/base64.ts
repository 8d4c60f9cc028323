/** Undefined for text that is not Base64. White space and missing padding are allowed. */
export function base64Bytes(text: string): Uint8Array | undefined {
  try {
    const binary = atob(text.replaceAll('=', ''));
    const bytes = new Uint8Array(binary.length);
    for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
    return bytes;
  } catch {
    return undefined;
  }
}

const utf8 = new TextDecoder();

export function base64Text(text: string): string | undefined {
  const bytes = base64Bytes(text);
  return bytes && utf8.decode(bytes);
}
