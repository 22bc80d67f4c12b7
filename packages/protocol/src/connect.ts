// Opens the connection, and turns each way in which that fails into a message that names the fix.
// No message here may hold a password or a token.

import { readFile } from "node:fs/promises";
import { isIP } from "node:net";
import { checkServerIdentity, type PeerCertificate } from "node:tls";
import { option, refusal } from "@gnna/core/wording.ts";
import {
  type ConnectionOptions,
  connect,
  credsAuthenticator,
  ErrorCode,
  type NatsConnection,
  type NatsError,
} from "nats";

export interface ConnectionSettings {
  /** One URL, or several with commas between them. */
  readonly url: string;
  readonly token?: string;
  readonly user?: string;
  readonly password?: string;
  readonly credsFile?: string;
  readonly caFile?: string;
  readonly certFile?: string;
  readonly keyFile?: string;
}

const DEFAULT_PORT = 4222;
const CONNECT_TIMEOUT_MS = 5000;

export async function openConnection(settings: ConnectionSettings): Promise<NatsConnection> {
  const urls = settings.url.split(",").map(parseUrl);
  const servers = urls.map(({ hostname, port }) => `${hostname}:${port || DEFAULT_PORT}`);
  const options: ConnectionOptions = {
    servers,
    name: "gnna",
    timeout: CONNECT_TIMEOUT_MS,
    maxReconnectAttempts: -1,
    reconnectTimeWait: 500,
    // A server that vanished without closing its sockets is given up after 15 to 20 s.
    pingInterval: 5000,
    maxPingOut: 3,
    noAsyncTraces: true,
    ...(await credentials(settings, urls[0])),
    ...(await encryption(settings, urls)),
  };
  return connect(options).catch((error: NatsError) => {
    throw explain(error, servers.join(", "), options.tls !== undefined);
  });
}

function parseUrl(text: string): URL {
  const url = URL.parse(text.includes("://") ? text.trim() : `nats://${text.trim()}`);
  if (url?.hostname && ["nats:", "tls:"].includes(url.protocol) && url.pathname.length <= 1) return url;
  throw refusal`[bad-option] ${option("nats")} takes URLs such as nats://127.0.0.1:4222 or
    tls://nats.example.org, with commas between them.`;
}

async function credentials(settings: ConnectionSettings, url: URL): Promise<ConnectionOptions> {
  const [name, secret] = [url.username, url.password].map((part) => unescapeUrl(part) || undefined);
  const user = settings.user || (secret || settings.password ? name : undefined);
  const pass = settings.password || secret;
  const token = settings.token || (user ? undefined : name);
  if ([user, token, settings.credsFile].filter(Boolean).length > 1)
    throw refusal`[conflicting-options] Give only one of a NATS credentials file, a token, or a user and password.`;
  if (Boolean(user) !== Boolean(pass))
    throw refusal`[option-needs-another] A NATS user (${option("natsUser")}) and a password
      (${option("natsPassword")}) go together.`;
  if (!settings.credsFile) return { user, pass, token };
  const authenticator = credsAuthenticator(await readSetting(settings.credsFile, "natsCreds"));
  try {
    authenticator("a trial nonce");
  } catch {
    throw refusal`[bad-credentials-file] ${{ credsFile: settings.credsFile }} is not a NATS credentials file: it
      needs a JWT and a seed.`;
  }
  return { authenticator };
}

function unescapeUrl(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

async function encryption(settings: ConnectionSettings, urls: URL[]): Promise<ConnectionOptions> {
  const { caFile, certFile, keyFile } = settings;
  if (Boolean(certFile) !== Boolean(keyFile))
    throw refusal`[option-needs-another] A client certificate (${option("natsCert")}) and its key
      (${option("natsKey")}) go together.`;
  // Without these options the client still turns to TLS when the server asks for it.
  if (!caFile && !certFile && urls.every(({ protocol }) => protocol !== "tls:")) return {};
  const read = async (path: string | undefined, name: string) =>
    path ? (await readSetting(path, name)).toString() : undefined;
  const addresses = urls.map(({ hostname }) => hostname.replace(/^\[|\]$/g, "")).filter(isIP);
  const tls = {
    ca: await read(caFile, "natsCa"),
    cert: await read(certFile, "natsCert"),
    key: await read(keyFile, "natsKey"),
    // The client checks a server that was given by its address against the name "localhost".
    checkServerIdentity(host: string, certificate: PeerCertificate): Error | undefined {
      const names = host === "localhost" && addresses.length > 0 ? addresses : [host];
      const faults = names.map((name) => checkServerIdentity(name, certificate));
      return faults.includes(undefined) ? undefined : faults[0];
    },
  };
  return { tls };
}

function readSetting(path: string, name: string): Promise<Buffer> {
  return readFile(path).catch((error: NodeJS.ErrnoException) => {
    throw refusal`[unreadable-file] Cannot read ${{ path }}, the file of ${option(name)} (${{ reason: error.code }}).`;
  });
}

function explain(error: NatsError, servers: string, usesTls: boolean): Error {
  const cause = (error.chainedError ?? error) as NodeJS.ErrnoException;
  const code = String(cause.code ?? error.code);
  if (error.isAuthError?.()) {
    return refusal`[credentials-refused] NATS at ${{ servers }} refused the credentials. Check
      ${option("natsCreds")}, ${option("natsToken")}, or ${option("natsUser")} and ${option("natsPassword")}.`;
  }
  if (error.code === ErrorCode.ServerOptionNotAvailable) {
    return refusal`[no-tls] NATS at ${{ servers }} does not offer TLS. Turn it on there, or use a nats:// URL.`;
  }
  if (error.code === ErrorCode.Tls || /^ERR_O?SSL/.test(code)) {
    return refusal`[tls-failed] TLS with NATS at ${{ servers }} failed (${{ code }}). Check
      ${option("natsCert")} and ${option("natsKey")}.`;
  }
  if (/CERT|SIGNATURE|ISSUER/.test(code)) {
    return refusal`[untrusted-certificate] The certificate of NATS at ${{ servers }} is not trusted:
      ${{ reason: cause.message }}. Give its authority with ${option("natsCa")}, and use a host name that it covers.`;
  }
  const reason = cause.code ?? cause.message;
  // In TLS 1.3 a server turns down a client's certificate only after the handshake, by hanging up.
  const advice =
    usesTls && ["TIMEOUT", "ECONNRESET", "EPIPE"].includes(reason)
      ? "Check the address, and --nats-cert if the server asks clients for a certificate."
      : 'Check the address, or start one with "nats-server -js".';
  return new Error(`No NATS server answers at ${servers} (${reason}). ${advice}`);
}
