/**
 * Compiles a module that is embedded as hexadecimal, which gzips a fifth smaller
 * than base64. It is synchronous, as pako's functions are.
 */
export function compileHex(hex: string): object {
  const bytes = new Uint8Array(hex.length / 2);
  for (let i = 0; i < bytes.length; i++) {
    bytes[i] = parseInt(hex.slice(2 * i, 2 * i + 2), 16);
  }
  return new WebAssembly.Module(bytes);
}
