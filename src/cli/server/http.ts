import type { IncomingMessage, ServerResponse } from 'node:http';
import { RowlensError } from '../../core/errors';
import { problemOf } from '../devices/failures';

export interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
  url: URL;
}

const STATUS_BY_CODE = new Map([
  ['bad-request', 400],
  ['bad-token', 401],
  ['bad-host', 403],
  ['bad-origin', 403],
  ['no-route', 404],
  ['bad-method', 405],
  ['file-changed', 410],
  ['bad-range', 416],
  ['failed', 500],
]);
/** The request was sound, and a file, a tool or a device stood in its way. */
const COULD_NOT_BE_DONE = 409;

export function sendJson(response: ServerResponse, body: unknown, status = 200): void {
  response.writeHead(status, { 'Content-Type': 'application/json; charset=utf-8' });
  response.end(JSON.stringify(body));
}

export function sendError(response: ServerResponse, error: unknown): void {
  // A body that has begun can only be cut off, which the browser reports as a failure.
  if (response.headersSent) return void response.destroy();
  const problem = problemOf(error);
  sendJson(response, problem, STATUS_BY_CODE.get(problem.code) ?? COULD_NOT_BE_DONE);
}

export function noRoute(): RowlensError {
  return new RowlensError('no-route', 'rowlens serves nothing at this address. Open the URL that it printed.');
}

export function requireMethod({ request, response }: Exchange, method: 'GET' | 'POST'): void {
  const allowed = method === 'GET' ? ['GET', 'HEAD'] : [method];
  if (allowed.includes(request.method ?? '')) return;
  response.setHeader('Allow', allowed.join(', '));
  throw new RowlensError('bad-method', `This address takes ${allowed.join(' or ')}, not ${request.method}.`);
}
