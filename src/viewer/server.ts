import { once } from 'node:events';
import { createServer, type IncomingMessage, STATUS_CODES } from 'node:http';
import type { AddressInfo } from 'node:net';
import { OutputError } from '../base/errors.js';
import { causeOf, codeOf } from '../io/files/system-error.js';

const LOOPBACK = '127.0.0.1';

/**
 * Any other name may be a web site's that was pointed at this machine (DNS rebinding). The port is
 * free, since a tunnel may change it.
 */
const LOCAL_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

interface PageServer {
  url: string;
  close(): void;
}

/** Serves one page from memory, to this machine only. Port 0 takes any free one. */
export async function servePage(page: Buffer[], port: number): Promise<PageServer> {
  const server = createServer((request, response) => {
    const status = statusFor(request);
    const body = status === 200 ? page : [Buffer.from(`${STATUS_CODES[status]}\n`)];
    response.writeHead(status, {
      Allow: 'GET, HEAD',
      'Cache-Control': 'no-store',
      'Content-Length': body.reduce((sum, piece) => sum + piece.length, 0),
      'Content-Type': `text/${status === 200 ? 'html' : 'plain'}; charset=utf-8`,
      'Cross-Origin-Resource-Policy': 'same-origin',
      'X-Content-Type-Options': 'nosniff',
    });
    for (const piece of body) response.write(piece);
    response.end();
  });
  await once(server.listen(port, LOOPBACK), 'listening').catch((cause) => {
    const problem = codeOf(cause) === 'EADDRINUSE' ? 'it is in use' : causeOf(cause);
    const remedy = 'choose another --port, or write the page with -o';
    throw new OutputError(`Cannot serve on port ${port}: ${problem}; ${remedy}.`, { cause });
  });
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}

function statusFor({ headers, method, url = '' }: IncomingMessage): number {
  if (!LOCAL_HOST.test(headers.host ?? '')) return 403;
  if (url.split('?')[0] !== '/') return 404;
  return method === 'GET' || method === 'HEAD' ? 200 : 405;
}
