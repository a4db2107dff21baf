import { notify, notifyFailure } from './toast';

/** Takes a promise so that the write starts within the user's gesture, as Safari demands. */
export function copyText(text: string | Promise<string>, message = 'Copied'): void {
  const written =
    typeof text === 'string'
      ? navigator.clipboard.writeText(text)
      : Promise.all([
          text,
          navigator.clipboard.write([
            new ClipboardItem({ 'text/plain': text.then((value) => new Blob([value], { type: 'text/plain' })) }),
          ]),
        ]);
  written.then(() => notify(message), notifyFailure);
}

const DOWNLOAD_START_MS = 60_000;

export function saveFile(name: string, content: Blob | string, type = 'application/octet-stream'): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([content], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_START_MS);
}

/** Resolves with no files when the user cancels. */
export function pickFiles({ folder = false, accept = '' } = {}): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true, accept });
  input.webkitdirectory = folder;
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}
