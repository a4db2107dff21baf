import { spawn } from 'node:child_process';

function launcher(): string[] {
  if (process.env.BROWSER) return [process.env.BROWSER];
  if (process.platform === 'darwin') return ['open'];
  // `start` would need a shell.
  return process.platform === 'win32' ? ['rundll32', 'url.dll,FileProtocolHandler'] : ['xdg-open'];
}

export function launchBrowser(url: string, onFailure: () => void): void {
  const [program, ...args] = launcher();
  if (program === 'none') return;
  // Detached, so that Ctrl+C ends the server and not the browser.
  spawn(program!, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', onFailure)
    .on('exit', (status) => status && onFailure())
    .unref();
}
