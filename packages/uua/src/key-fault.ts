/** What is wrong with an RSA key. Its message completes a sentence that starts with the option's name. */
export class KeyFault extends Error {}

export const DAMAGED = "is damaged, or is not a key in PEM, OpenSSH or DER form";
export const ENCRYPTED = "is encrypted; remove its passphrase with ssh-keygen -p or openssl pkey";
export const NOT_RSA = "is not an RSA key; make one with ssh-keygen -t rsa";
