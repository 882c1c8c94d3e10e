import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { findProgram } from "./programs.ts";

export const OPENSSL = findProgram("openssl");

/** An authority, and a certificate for `localhost` that it has signed. */
export function makeCertificates(cwd) {
  const make = (name, subject, ...more) =>
    execFileSync(OPENSSL, [
      ..."req -x509 -nodes -days 2 -newkey ec -pkeyopt ec_paramgen_curve:P-256"
        .split(" "),
      ...[
        "-keyout",
        `${name}.key`,
        "-out",
        `${name}.pem`,
        "-subj",
        `/CN=${subject}`,
        ...more,
      ],
    ], { cwd, stdio: "pipe" });
  make("ca", "Ours");
  make("other", "Another");
  make(
    "server",
    "localhost",
    "-CA",
    "ca.pem",
    "-CAkey",
    "ca.key",
    "-addext",
    "subjectAltName=DNS:localhost",
    "-addext",
    "basicConstraints=CA:FALSE",
  );
  return {
    "server.pem": readFileSync(`${cwd}/server.pem`),
    "server.key": readFileSync(`${cwd}/server.key`),
  };
}
