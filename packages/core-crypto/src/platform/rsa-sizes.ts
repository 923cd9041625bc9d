/** The sizes of RSA-PSS with SHA-256, in bytes (RFC 8017, sections 8.1.2 and 9.1.1). */
export function pssSizes(modulusBits: number): { signature: number; longestSalt: number } {
  return { signature: Math.ceil(modulusBits / 8), longestSalt: Math.ceil((modulusBits - 1) / 8) - 32 - 2 };
}
